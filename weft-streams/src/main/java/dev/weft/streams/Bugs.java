package dev.weft.streams;

import dev.weft.internal.Failure;
import dev.weft.internal.Failures;
import org.jspecify.annotations.Nullable;

/** Exceptions from users' callbacks, held back until everyone else has been served and then thrown together. */
final class Bugs {
    private Bugs() {}

    /** Returns the first exception, with the later one attached. */
    static Throwable add(@Nullable Throwable first, Throwable later) {
        if (first == null) {
            return later;
        }
        if (!new Failure(first).attach(later)) {
            Failures.report(null, later);
        }
        return first;
    }

    static void throwIfAny(@Nullable Throwable bug) {
        if (bug != null) {
            throw Failures.unchecked(bug);
        }
    }
}
