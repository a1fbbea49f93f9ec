package dev.weft.internal.kernel.scope;

import dev.weft.CancelledError;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.InnerFailure;
import dev.weft.internal.kernel.runner.Interruption;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sorts what a body has thrown into the effects of its cancellation, which end quietly, and failures. */
final class Unwinding {
    /** Sockets have no exception class for being closed. These are the words of the JDK's, with and without TLS. */
    private static final Set<String> SOCKET_CLOSED = Set.of(
            "Closed by interrupt",
            "Socket closed",
            "Socket is closed",
            "Socket has been closed or broken",
            "Connection or inbound has closed",
            "Connection or outbound has closed",
            "Connection or outbound has been closed");

    private final JobNode job;
    private final Interruption interruption;
    private final @Nullable InnerFailure inner;
    private final Set<Throwable> seen = Failure.identitySet();

    private Unwinding(JobNode job, Interruption interruption, @Nullable InnerFailure inner) {
        this.job = job;
        this.interruption = interruption;
        this.inner = inner;
    }

    /**
     * Takes in what a job's body threw.
     *
     * @return the error, if the body is unwinding for an early stop that some caller owns
     */
    static @Nullable CancelledError absorb(JobNode job, CoroutineRunner runner, Throwable thrown) {
        boolean passedOn = comesFrom(thrown, runner.innerFailure(), InnerFailure::isOwn);
        Interruption interruption = runner.stopInterrupts(job);
        var unwinding = new Unwinding(job, passedOn ? Interruption.NONE : interruption, runner.innerFailure());
        if (thrown instanceof CancelledError stop && !job.isCancelled()) {
            job.cancel("it was stopped early");
            return stop;
        }
        if (thrown instanceof Exception
                && !passedOn
                && (HookedScope.hasAborted(job) || ProcessScope.explains(job, thrown))
                && !Failures.hasUnknownOutcome(thrown)) {
            unwinding.drop(thrown);
        } else {
            unwinding.sort(thrown);
        }
        return null;
    }

    /** Fails the job with what failed to close while an early stop, which has no owner left, was unwinding it. */
    static void absorbSuppressed(JobNode job, CancelledError stop) {
        new Unwinding(job, Interruption.NONE, null).sortSuppressed(stop);
    }

    private void sort(Throwable thrown) {
        if (!seen.add(thrown)) {
            return;
        }
        if (!(thrown instanceof CancelledError) && Failures.hasUnknownOutcome(thrown)) {
            Propagation.fail(job, Failures.original(thrown));
        } else if (thrown instanceof CancelledError || (looksLikeCancellation(thrown) && Propagation.isDoomed(job))) {
            drop(thrown);
        } else if (Failure.hasCause(thrown, this::mayBeInterruptedCall) && Propagation.isDoomed(job)) {
            setAside(thrown);
        } else if (!isTakenByTimeout(thrown)) {
            Propagation.fail(job, Failures.original(thrown));
        }
    }

    /** Lets an effect of the cancellation go, but not what has been attached to it, or to its causes, on the way. */
    private void drop(Throwable effect) {
        if (comesFrom(effect, inner, InnerFailure::wasShielded)) {
            setAside(effect);
            return;
        }
        Set<Throwable> chain = Failure.identitySet();
        for (Throwable cause = effect; cause != null && chain.add(cause); cause = cause.getCause()) {
            sortSuppressed(cause);
        }
    }

    /** What may or may not be an effect of the cancellation does not fail the job, and is not lost either. */
    private void setAside(Throwable thrown) {
        Throwable failure = Failures.original(thrown);
        if (TimedScope.suppress(job, failure)) {
            return;
        }
        if (Failure.hasCause(failure, cause -> cause.getClass() == SocketException.class && !isClosed(cause))
                && !comesFrom(thrown, inner, InnerFailure::wasShielded)) {
            sortSuppressed(thrown); // a reset, as when the other end of the connection was cancelled too
        } else {
            Failures.report(job, failure);
        }
    }

    private static boolean comesFrom(Throwable thrown, @Nullable InnerFailure last, Predicate<InnerFailure> wanted) {
        for (InnerFailure inner = last; inner != null; inner = inner.earlier()) {
            if (wanted.test(inner) && Failure.hasCause(thrown, inner.failure()::equals)) {
                return true;
            }
        }
        return false;
    }

    /** A resource that failed to close while the body unwound left its failure on the cancellation. */
    private void sortSuppressed(Throwable cancellation) {
        for (Throwable suppressed : cancellation.getSuppressed()) {
            sort(suppressed);
        }
    }

    private boolean looksLikeCancellation(Throwable thrown) {
        return thrown instanceof CancellationException
                || Failure.hasCause(
                        thrown, cause -> mayBeWrapped(cause) || isClosed(cause) || isInterruptedCall(cause));
    }

    /** Whoever threw it through a framework has said so. Any other wrapper is the program's own, and a failure. */
    private static boolean mayBeWrapped(Throwable cause) {
        return cause instanceof CancelledError
                && Arrays.stream(cause.getSuppressed()).anyMatch(CancellationException.class::isInstance);
    }

    private static boolean isClosed(Throwable cause) {
        return cause instanceof ClosedChannelException
                || (cause instanceof SocketException && SOCKET_CLOSED.contains(String.valueOf(cause.getMessage())));
    }

    private boolean isInterruptedCall(Throwable cause) {
        return interruption != Interruption.NONE
                && (cause instanceof InterruptedException
                        || cause instanceof FileLockInterruptionException
                        || (cause instanceof InterruptedIOException && !(cause instanceof SocketTimeoutException)));
    }

    private boolean mayBeInterruptedCall(Throwable cause) {
        return switch (cause) {
            case SocketTimeoutException _ -> interruption != Interruption.NONE;
            case SocketException _ -> interruption == Interruption.PRESENT;
            default -> false;
        };
    }

    /** An interrupt breaks connections, and what uses them next fails in ways that no list could name. */
    private boolean isTakenByTimeout(Throwable thrown) {
        return interruption != Interruption.NONE
                && Failure.hasCause(thrown, cause -> cause instanceof IOException || isSqlException(cause))
                && Propagation.isDoomed(job)
                && TimedScope.suppress(job, Failures.original(thrown));
    }

    /** By name, as the program may run without the module {@code java.sql}. */
    private static boolean isSqlException(Throwable cause) {
        Class<?> type = cause.getClass();
        while (type != null && !type.getName().equals("java.sql.SQLException")) {
            type = type.getSuperclass();
        }
        return type != null;
    }
}
