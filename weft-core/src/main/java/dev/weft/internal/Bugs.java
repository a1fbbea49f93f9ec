package dev.weft.internal;

import org.jspecify.annotations.Nullable;

/** Exceptions from users' callbacks, held back until everyone else has been served and then thrown together. */
public final class Bugs {
    private Bugs() {}

    /** Returns the first exception, with the later one attached. */
    public static Throwable add(@Nullable Throwable first, Throwable later) {
        if (first == null) {
            return later;
        }
        if (!new Failure(first).attach(later)) {
            Failures.report(null, later);
        }
        return first;
    }

    public static void throwIfAny(@Nullable Throwable bug) {
        if (bug != null) {
            throw Failures.unchecked(bug);
        }
    }
}
