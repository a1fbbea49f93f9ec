package dev.weft.internal.kernel.job;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.OutcomeUnknownException;
import dev.weft.internal.util.FlightEvents;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** How failures are wrapped, told from cancellation, and reported. */
public final class Failures {

    private Failures() {}

    /** The failure as something that may be thrown undeclared. An {@code Error} is thrown from here. */
    public static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException runtime ? runtime : new CompletionException(failure);
    }

    /** Runs the action, and wraps its checked exception. */
    public static void runUnchecked(Action<?> action) {
        try {
            action.run();
        } catch (Exception thrown) {
            throw unchecked(thrown);
        }
    }

    /** Throws what failed to close while an early stop, which ends here, was unwinding. */
    public static void throwSuppressed(CancelledError stop) {
        Failure failure = null;
        for (Throwable suppressed : stop.getSuppressed()) {
            if (suppressed instanceof CancelledError) {
                continue;
            }
            if (failure == null) {
                failure = new Failure(original(suppressed));
            } else if (!failure.attach(original(suppressed))) {
                report(null, original(suppressed));
            }
        }
        if (failure != null) {
            throw unchecked(failure.first());
        }
    }

    /**
     * Keeps a failure as suppressed under the one that is thrown in its place. If that one keeps none, as a
     * {@link StackOverflowError} does not, it goes to the caller's handler.
     */
    public static void keepUnder(Throwable thrown, Throwable other) {
        if (!new Failure(thrown).attach(other)) {
            report(JobRunner.currentJob(), other);
        }
    }

    /** Moves what failed to close while a cancellation was unwinding to the throwable that goes on in its place. */
    @SuppressWarnings("ReferenceEquality")
    public static void keepSuppressed(CancelledError dropped, Throwable kept) {
        var failure = new Failure(kept);
        for (Throwable suppressed : dropped.getSuppressed()) {
            if (dropped != kept && !(suppressed instanceof CancelledError) && !failure.attach(original(suppressed))) {
                report(null, original(suppressed));
            }
        }
    }

    /** Undoes {@link #unchecked}, keeping whatever the wrapper has collected on its way. */
    public static Throwable original(Throwable thrown) {
        if (!(thrown.getClass() == CompletionException.class && thrown.getCause() instanceof Exception cause)
                || cause instanceof RuntimeException) {
            return thrown;
        }
        var failure = new Failure(cause);
        for (Throwable suppressed : thrown.getSuppressed()) {
            if (!failure.attach(suppressed)) {
                return thrown;
            }
        }
        return cause;
    }

    /** Whether another attempt may follow it, whatever the policy: it is no error, cancellation or interrupt, and its outcome is known. */
    public static boolean isRepeatable(Throwable failure) {
        return failure instanceof Exception
                && !(failure instanceof CancellationException)
                && !Failure.hasCause(failure, Failures::isInterruption)
                && !hasUnknownOutcome(failure);
    }

    public static boolean hasUnknownOutcome(Throwable failure) {
        return Failure.reaches(failure, OutcomeUnknownException.class::isInstance);
    }

    /** HTTP clients throw an {@code InterruptedIOException} for a timeout too, and then say so. */
    private static boolean isInterruption(Throwable cause) {
        return switch (cause) {
            case InterruptedException _, ClosedByInterruptException _, FileLockInterruptionException _ -> true;
            case InterruptedIOException _ ->
                !(cause instanceof SocketTimeoutException)
                        && !(cause.getClass().getSimpleName() + cause.getMessage())
                                .toLowerCase(Locale.ROOT)
                                .matches("(?s).*(time|deadline).*");
            default -> false;
        };
    }

    /** Delivers a failure that nobody is going to catch. It never throws. */
    public static void report(@Nullable JobNode job, Throwable failure) {
        CoroutineExceptionHandler handler = job == null ? null : job.context().get(CoroutineExceptionHandler.KEY);
        Environment environment = Environment.current()
                .hostFor(job == null ? Environment.REAL : job.context().environment());
        record(job, failure);
        if (failure instanceof MissingFlagException missing
                && !missing.isNewsTo(handler != null ? handler : environment)) {
            return;
        }
        if (job == null || handler == null) {
            environment.unhandled(failure);
            return;
        }
        try {
            handler.handle(job, failure);
        } catch (Throwable handlerFailure) {
            if (!new Failure(handlerFailure).attach(failure)) {
                environment.unhandled(failure);
            }
            environment.unhandled(handlerFailure);
        }
    }

    private static void record(@Nullable JobNode job, Throwable failure) {
        try {
            if (FlightEvents.mayBeRecorded()) {
                FlightEvents.UnhandledFailure.record(job == null ? null : job.name(), failure);
            }
        } catch (Throwable unrecorded) {
            // The failure itself must still reach its handler.
        }
    }

    /** Runs a user's callback at a point where the kernel must go on whatever it throws. */
    public static void guarded(@Nullable JobNode job, Runnable callback) {
        try {
            callback.run();
        } catch (Throwable failure) {
            report(job, failure);
        }
    }

    /** As {@link #guarded(JobNode, Runnable)}, on behalf of the calling coroutine if there is one. */
    public static void guarded(Runnable callback) {
        guarded(JobRunner.currentJob(), callback);
    }
}
