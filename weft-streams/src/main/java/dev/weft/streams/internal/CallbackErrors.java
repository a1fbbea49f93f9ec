package dev.weft.streams.internal;

import dev.weft.internal.kernel.Failure;
import dev.weft.internal.kernel.Failures;
import org.jspecify.annotations.Nullable;

/** Exceptions from users' callbacks, held back until everyone else has been served and then thrown together. */
public final class CallbackErrors {
    private CallbackErrors() {}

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
