package dev.weft.streams.internal;

import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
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

    /** Runs the second step even if the first throws. Unlike with {@code finally}, neither exception hides the other. */
    public static void runBoth(Runnable first, Runnable second) {
        try {
            first.run();
        } catch (Throwable bug) {
            runAfter(bug, second);
            throw bug;
        }
        second.run();
    }

    /** Runs a step for a caller that is about to throw the bug, and attaches what the step throws. */
    public static void runAfter(Throwable bug, Runnable step) {
        try {
            step.run();
        } catch (Throwable later) {
            add(bug, later);
        }
    }

    public static void throwIfAny(@Nullable Throwable bug) {
        if (bug != null) {
            throw Failures.unchecked(bug);
        }
    }
}
