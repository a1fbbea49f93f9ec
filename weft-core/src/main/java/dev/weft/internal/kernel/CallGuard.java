package dev.weft.internal.kernel;

import dev.weft.ForeignCall;
import dev.weft.Task;
import dev.weft.ThrowingConsumer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a job's cancellation in place of its body, during a {@link ForeignCall}. A strand uses one guard for call after
 * call, so that a call allocates nothing.
 */
@SuppressWarnings("ReferenceEquality")
public final class CallGuard {
    private final Strand strand;

    /** The guard of the call that this one's is inside. */
    final @Nullable CallGuard outer;

    // Written before the guard becomes active.
    private @Nullable JobNode job;
    private @Nullable ThrowingConsumer<? super ForeignCall, ?> listener;

    /** The strand writes this and then reads CANCELLED, a canceller does the reverse, so one of them sees the other. */
    private volatile boolean active;

    /** Guarded by the strand's lock. */
    private @Nullable CancelledCall cancelled;

    private CallGuard(Strand strand, @Nullable CallGuard outer) {
        this.strand = strand;
        this.outer = outer;
    }

    public static <T extends @Nullable Object, X extends Exception> T run(
            ThrowingConsumer<? super ForeignCall, ?> listener, Task<T, X> call) throws X {
        Strand strand = Strand.current();
        if (strand == null) {
            return call.call();
        }
        JobNode job = strand.scope();
        CallGuard guard = strand.guard;
        if (guard == null || guard.active) {
            guard = new CallGuard(strand, guard);
            strand.guard = guard;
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
            strand.withholdInterrupt(caller);
            tellListeners(caller);
        }
    }

    private void end(JobNode caller) {
        active = false;
        if (outer != null) {
            strand.guard = outer;
        }
        if (caller.isCancelled()) {
            strand.lock();
            CancelledCall told = cancelled;
            cancelled = null;
            strand.unlock();
            if (told != null) {
                told.end();
            }
            strand.remind();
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
            strand.lock();
            try {
                if (guard.active && guard.job == body && guard.cancelled == null) {
                    call = new CancelledCall(strand, body, Objects.requireNonNull(guard.listener));
                    guard.cancelled = call;
                }
            } finally {
                strand.unlock();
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
