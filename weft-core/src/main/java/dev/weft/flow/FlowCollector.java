package dev.weft.flow;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.annotation.Waits;
import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.internal.GuardedCollector;
import org.jspecify.annotations.Nullable;

/**
 * Where a flow's body puts its values. Only the coroutine that was given it may use it, in the same context, and not
 * after a call has thrown; anything else is an {@link IllegalStateException}.
 *
 * @param <T> the values
 */
public sealed interface FlowCollector<T extends @Nullable Object> permits GuardedCollector {
    /**
     * Passes the value downstream, and returns when the collector is done with it. What the collector throws comes out
     * here, and must be let through. It checks for cancellation, and the collector's
     * code can be cancelled even if this is called inside {@code nonCancellable}.
     */
    @Waits
    void emit(T value);

    /** Collects the other flow, and emits each of its values. */
    @Waits
    default void emitAll(Flow<? extends T> other) {
        notNull(other, "other").collect(this::emit);
    }

    /** Emits the channel's elements until it is closed, and cancels the channel if that ends early. */
    @Waits
    default void emitAllFrom(ReceiveChannel<? extends T> channel) {
        emitAll(Flow.consumeAsFlow(notNull(channel, "channel")));
    }
}
