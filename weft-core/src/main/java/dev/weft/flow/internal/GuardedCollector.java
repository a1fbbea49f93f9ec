package dev.weft.flow.internal;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CancelledError;
import dev.weft.ThrowingBiConsumer;
import dev.weft.ThrowingConsumer;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a user's body and its downstream, and holds the body to the two rules that let operators be plain
 * calls: values come from the collecting coroutine in its own context, and what ends the downstream ends the body.
 *
 * @param <T> the values
 */
@SuppressWarnings("ReferenceEquality")
public final class GuardedCollector<T extends @Nullable Object> implements FlowCollector<T> {
    private Sink<T> sink;

    /** How many more values until it asks for a specialized sink, and how many it last waited for. */
    private int untilSpecializing = Specializer.FIRST_STRETCH;

    private int stretch = Specializer.FIRST_STRETCH;

    private final Thread thread = Thread.currentThread();
    private final @Nullable CoroutineRunner runner = CoroutineRunner.current();
    private final @Nullable JobNode scope = runner == null ? null : runner.scope();

    /** What has ended the flow before the body began, if anything has. */
    private @Nullable Throwable earlierEnd;

    private @Nullable Throwable downstreamFailure;
    private boolean ended;

    /**
     * Whether the body is a flow's own, and has emitted nothing. A flow that it then emits is as good as its upstream,
     * and {@linkplain BaseFlow#run(Sink) begins even if cancelled}.
     */
    private boolean isSource;

    private GuardedCollector(Sink<T> sink) {
        this.sink = sink;
    }

    /** Runs a user's body with a collector that is good until the body returns. It returns only if still active. */
    public static <T extends @Nullable Object> void run(Sink<T> sink, ThrowingConsumer<FlowCollector<T>, ?> body)
            throws Exception {
        new GuardedCollector<T>(sink).callAndCheck(body);
    }

    /** As {@link #run}, for the body of {@link Flow#flow}. */
    public static <T extends @Nullable Object> void runSource(Sink<T> sink, ThrowingConsumer<FlowCollector<T>, ?> body)
            throws Exception {
        Unwanted.refuse();
        var collector = new GuardedCollector<T>(sink);
        collector.isSource = true;
        collector.callAndCheck(body);
    }

    private void callAndCheck(ThrowingConsumer<FlowCollector<T>, ?> body) throws Exception {
        call(body);
        CoroutineRunner.checkActive(runner);
    }

    /** As {@link #run}, for a body that takes a value. */
    static <V extends @Nullable Object, T extends @Nullable Object> void run(
            Sink<T> sink, ThrowingBiConsumer<? super V, FlowCollector<T>, ?> body, V value) throws Exception {
        GuardedCollector.<T>run(sink, out -> body.accept(value, out));
    }

    /** As {@link #run}, for a body that comes before an upstream, whose source will check for cancellation. */
    public static <T extends @Nullable Object> void runPrelude(Sink<T> sink, ThrowingConsumer<FlowCollector<T>, ?> body)
            throws Exception {
        Unwanted.refuse();
        new GuardedCollector<T>(sink).call(body);
    }

    /** Runs a body after its flow has ended with this cause, which every attempt to emit throws again. */
    public static <T extends @Nullable Object> void runAfter(
            Throwable cause, ThrowingConsumer<FlowCollector<T>, ?> body) throws Exception {
        var collector = new GuardedCollector<T>(Sink.<T>ignoring());
        collector.earlierEnd = cause;
        collector.call(body);
    }

    private void call(ThrowingConsumer<FlowCollector<T>, ?> body) throws Exception {
        try {
            body.accept(this);
        } catch (CancelledError answer) {
            if (downstreamFailure == null || downstreamFailure instanceof CancelledError) {
                throw answer;
            }
            Failures.keepSuppressed(answer, downstreamFailure);
        } finally {
            ended = true;
        }
        // Any other cancellation is either still in force, or was a timeout of the body's own.
        if (downstreamFailure != null
                && (!(downstreamFailure instanceof CancelledError) || EarlyStop.is(downstreamFailure))) {
            throw Failures.unchecked(downstreamFailure);
        }
    }

    @Override
    public void emit(T value) {
        CoroutineRunner caller = CoroutineRunner.current();
        pass(value, caller, admit(caller));
    }

    /** A value that has been taken from a channel goes back to it as undelivered, if it cannot be emitted. */
    private void emitReceived(T value, Consumer<? super T> giveUp) {
        CoroutineRunner caller = CoroutineRunner.current();
        boolean direct;
        try {
            direct = admit(caller);
        } catch (RuntimeException | Error refusal) {
            giveUp.accept(value);
            throw refusal;
        }
        pass(value, caller, direct);
    }

    private void pass(T value, @Nullable CoroutineRunner caller, boolean direct) {
        isSource = false;
        if (--untilSpecializing == 0) {
            specialize();
        }
        try {
            if (direct || caller == null || scope == null) {
                sink.accept(value);
            } else {
                Scopes.onBehalfOf(scope, caller, () -> sink.accept(value));
            }
        } catch (Throwable thrown) {
            downstreamFailure = thrown;
            throw Failures.unchecked(thrown);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void specialize() {
        Sink<T> plain = sink;
        sink = Specializer.ifHot(plain, stretch);
        stretch = Specializer.STRETCH;
        untilSpecializing = sink == plain ? stretch : Integer.MAX_VALUE;
    }

    @Override
    public void emitAll(Flow<? extends T> other) {
        notNull(other, "other");
        CoroutineRunner caller = CoroutineRunner.current();
        Sink<T> out =
                other instanceof ReceivingFlow<?> source ? value -> emitReceived(value, source::giveUp) : this::emit;
        if (isSource) {
            isSource = false;
            checkCaller(caller);
            Failures.runUnchecked(() -> BaseFlow.<T>run(other, out));
            return;
        }
        admit(caller); // or a flow that is silent would run for a collector that has left
        other.collect(out::accept);
    }

    /** Throws unless the caller may emit. Returns whether it is in the very scope that collects. */
    private boolean admit(@Nullable CoroutineRunner caller) {
        boolean direct =
                Thread.currentThread() == thread && caller == runner && (caller == null || caller.scope() == scope);
        if (!direct || ended) {
            checkCaller(caller);
        }
        CoroutineRunner.checkActive(caller);
        if (earlierEnd != null) {
            throw Failures.unchecked(earlierEnd);
        }
        if (downstreamFailure != null) {
            throw new IllegalStateException(
                    "A flow emitted again after its collector threw. Let that exception pass, "
                            + "and handle the flow's own failures with catchError",
                    downstreamFailure);
        }
        return direct;
    }

    private void checkCaller(@Nullable CoroutineRunner caller) {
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
