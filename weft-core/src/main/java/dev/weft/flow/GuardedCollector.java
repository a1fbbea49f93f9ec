package dev.weft.flow;

import dev.weft.CancelledError;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.kernel.Context;
import dev.weft.internal.kernel.Failures;
import dev.weft.internal.kernel.JobNode;
import dev.weft.internal.kernel.Scopes;
import dev.weft.internal.kernel.Strand;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a user's body and its downstream, and holds the body to the two rules that let operators be plain
 * calls: values come from the collecting coroutine in its own context, and a failure downstream is not swallowed.
 *
 * @param <T> the values
 */
@SuppressWarnings("ReferenceEquality")
final class GuardedCollector<T extends @Nullable Object> implements FlowCollector<T> {
    private final Sink<T> sink;
    private final Thread thread = Thread.currentThread();
    private final @Nullable Strand strand = Strand.current();
    private final @Nullable JobNode scope = strand == null ? null : strand.scope();
    private @Nullable Throwable downstreamFailure;
    private boolean ended;

    GuardedCollector(Sink<T> sink) {
        this.sink = sink;
    }

    /** Runs a user's body with a collector that is good until the body returns. */
    static <T extends @Nullable Object> void run(Sink<T> sink, ThrowingConsumer<FlowCollector<T>, ?> body)
            throws Exception {
        var collector = new GuardedCollector<T>(sink);
        try {
            body.accept(collector);
        } finally {
            collector.ended = true;
        }
        // A cancellation may have been a timeout of the body's own.
        if (collector.downstreamFailure != null && !(collector.downstreamFailure instanceof CancelledError)) {
            throw Failures.unchecked(collector.downstreamFailure);
        }
    }

    @Override
    public void emit(T value) {
        Strand caller = Strand.current();
        if (Thread.currentThread() != thread
                || caller != strand
                || (caller != null && caller.scope() != scope)
                || ended) {
            checkCaller(caller);
        }
        Strand.checkActive(caller);
        if (downstreamFailure != null) {
            throw new IllegalStateException(
                    "A flow emitted again after its collector threw. Let that exception pass, "
                            + "and handle the flow's own failures with catchError",
                    downstreamFailure);
        }
        try {
            sink.accept(value);
        } catch (Throwable thrown) {
            downstreamFailure = thrown;
            throw Failures.unchecked(thrown);
        }
    }

    private void checkCaller(@Nullable Strand caller) {
        if (ended || Thread.currentThread() != thread || !Scopes.isWithin(caller, scope)) {
            throw new IllegalStateException("A flow emitted from another coroutine or thread, or after its body ended. "
                    + "To emit concurrently use channelFlow; to run the body elsewhere use flowOn");
        }
        Context expected = scope == null ? Context.ROOT : scope.context();
        Context actual = caller == null ? Context.ROOT : caller.scope().context();
        if (actual != expected && !actual.equals(expected)) {
            throw new IllegalStateException("A flow that is collected in " + expected + " emitted in " + actual
                    + ". Emit outside withContext, or move the whole body with flowOn");
        }
    }
}
