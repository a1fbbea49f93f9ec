package dev.weft.flow;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.Action;
import dev.weft.ThrowingConsumer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any hot flow, as its views see it.
 *
 * @param <T> the values
 */
abstract non-sealed class HotFlow<T extends @Nullable Object> extends BaseFlow<T> implements SharedFlow<T> {
    /** Subscribes, runs the action, and then gives values to the sink until something throws. */
    abstract void subscribe(Sink<T> sink, Action<?> subscribed) throws Exception;

    @Override
    final void run(Sink<T> sink) throws Exception {
        subscribe(sink, () -> {});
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
