package dev.weft.internal.kernel.runner;

import dev.weft.ForeignCall;
import dev.weft.Task;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.kernel.job.JobNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a job's cancellation in place of its body, during a {@link ForeignCall}. A runner uses one guard for call after
 * call, so that a call allocates nothing.
 */
@SuppressWarnings("ReferenceEquality")
public final class CallGuard {
    private final CoroutineRunner runner;

    /** The guard of the call that this one's is inside. */
    final @Nullable CallGuard outer;

    // Written before the guard becomes active.
    private @Nullable JobNode job;
    private @Nullable ThrowingConsumer<? super ForeignCall, ?> listener;

    /** The runner writes this and then reads CANCELLED, a canceller does the reverse, so one of them sees the other. */
    private volatile boolean active;

    /** Guarded by the runner's lock. */
    private @Nullable CancelledCall cancelled;

    private CallGuard(CoroutineRunner runner, @Nullable CallGuard outer) {
        this.runner = runner;
        this.outer = outer;
    }

    public static <T extends @Nullable Object, X extends Exception> T run(
            ThrowingConsumer<? super ForeignCall, ?> listener, Task<T, X> call) throws X {
        CoroutineRunner runner = CoroutineRunner.current();
        if (runner == null) {
            return call.call();
        }
        JobNode job = runner.scope();
        CallGuard guard = runner.guard;
        if (guard == null || guard.active) {
            guard = new CallGuard(runner, guard);
            runner.guard = guard;
        }
        try {
            guard.begin(job, listener);
            return call.call();
        } finally {
            guard.end(job);
        }
    }

    private void begin(JobNode caller, ThrowingConsumer<? super ForeignCall, ?> wanted) {
        if (job != caller || listener != wanted) { // storing a reference costs the collector's barrier
            job = caller;
            listener = wanted;
        }
        active = true;
        if (caller.isCancelled()) {
            runner.withholdInterrupt(caller);
            tellListeners(caller);
        }
    }

    private void end(JobNode caller) {
        active = false;
        if (outer != null) {
            runner.guard = outer;
        }
        if (caller.isCancelled()) {
            runner.lock();
            CancelledCall told = cancelled;
            cancelled = null;
            runner.unlock();
            if (told != null) {
                told.end();
            }
            runner.remind();
        }
    }

    /** Whether the job's body is in a call. */
    boolean covers(JobNode body) {
        return (active && job == body) || (outer != null && outer.covers(body));
    }

    /** Sets off, once, the listener of each call that the cancelled job's body is in. */
    void tellListeners(JobNode body) {
        for (CallGuard guard = this; guard != null; guard = guard.outer) {
            CancelledCall call = null;
            runner.lock();
            try {
                if (guard.active && guard.job == body && guard.cancelled == null) {
                    call = new CancelledCall(runner, body, Objects.requireNonNull(guard.listener));
                    guard.cancelled = call;
                }
            } finally {
                runner.unlock();
            }
            if (call != null) {
                call.start();
            }
        }
    }

    /** Whether it holds anything of a call that is still going on. */
    boolean isActive() {
        return active;
    }
}
