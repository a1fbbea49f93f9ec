package dev.weft.flow.internal.hot;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.Cancellable;
import dev.weft.CoroutineContext;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Overflow;
import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.flow.internal.GuardedCollector;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.FiberRunner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any hot flow, as its views see it.
 *
 * @param <T> the values
 */
public abstract non-sealed class HotFlow<T extends @Nullable Object> extends BaseFlow<T> implements SharedFlow<T> {
    /** Subscribes, runs the action, and then gives values to the sink until something throws. */
    abstract void subscribe(Sink<T> sink, Action<?> subscribed) throws Exception;

    @Override
    public final void run(Sink<T> sink) throws Exception {
        subscribe(sink, () -> {});
    }

    /**
     * A subscriber's cleanup, for its {@code finally} block. A coroutine whose thread has gone never gets there, and
     * would hold emitters back for ever, so the end of its job runs the cleanup instead.
     */
    static Runnable evenIfAbandoned(@Nullable CoroutineRunner runner, Runnable cleanup) {
        if (!(runner instanceof FiberRunner)) {
            return cleanup;
        }
        Cancellable fallback = runner.scope().invokeOnCompletion(_ -> cleanup.run());
        return () -> {
            fallback.cancel();
            cleanup.run();
        };
    }

    @Override
    public final Flow<T> flowOn(CoroutineContext context) {
        notNull(context, "context");
        return this;
    }

    @Override
    public final Flow<T> buffer(int capacity, Overflow overflow) {
        return behavesLikeBuffer(capacity, overflow) ? this : super.buffer(capacity, overflow);
    }

    /** Whether its subscribers are served as if through such a buffer already. */
    boolean behavesLikeBuffer(int capacity, Overflow overflow) {
        return capacity == 0 && overflow == Overflow.SUSPEND;
    }

    @Override
    public final SharedFlow<T> onSubscription(ThrowingConsumer<FlowCollector<T>, ?> action) {
        notNull(action, "action");
        return view(sink -> GuardedCollector.<T>run(sink, action));
    }

    /** A read-only view whose subscribers begin with the prelude. */
    final SharedFlow<T> view(Body<T> prelude) {
        HotFlow<T> source = this;
        return new HotFlow<T>() {
            @Override
            void subscribe(Sink<T> sink, Action<?> subscribed) throws Exception {
                source.subscribe(sink, () -> {
                    prelude.run(sink);
                    subscribed.run();
                });
            }

            @Override
            public List<T> replayCache() {
                return source.replayCache();
            }
        };
    }
}
