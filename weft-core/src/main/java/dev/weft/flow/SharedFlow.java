package dev.weft.flow;

import dev.weft.ThrowingConsumer;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.internal.hot.HotFlow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A <em>hot</em> flow: it exists whether or not anybody collects it, and gives each value to all its collectors, the
 * <em>subscribers</em>. A new subscriber gets the replay cache first. It never completes or fails, so collecting ends
 * only by cancellation, by an exception, or through an operator such as {@link #take}.
 *
 * <p>Any thread may use it. What an emitter did before emitting a value is visible to whoever gets that value.
 *
 * @param <T> the values
 */
public sealed interface SharedFlow<T extends @Nullable Object> extends Flow<T>
        permits HotFlow, MutableSharedFlow, StateFlow {
    /** An unmodifiable copy of what a new subscriber would get first, oldest first. */
    List<T> replayCache();

    /**
     * Runs the action for each subscriber once it is registered, and before it gets any value. Unlike with
     * {@link #onStart}, the subscriber cannot miss what the action causes to be emitted to this flow.
     */
    @CheckReturnValue
    SharedFlow<T> onSubscription(ThrowingConsumer<FlowCollector<T>, ?> action);
}
