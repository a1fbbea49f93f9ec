package dev.weft.flow;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.channel.Overflow;
import dev.weft.flow.internal.hot.SharedBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SharedFlow} to emit to. Its buffer holds what the slowest subscriber has yet to take: as many values as
 * the replay and the extra buffer together. With no subscriber only the replay cache is kept, and nothing waits.
 *
 * @param <T> the values
 */
public sealed interface MutableSharedFlow<T extends @Nullable Object> extends SharedFlow<T>
        permits MutableStateFlow, SharedBuffer {
    /** A flow with no buffer: {@link #emit} waits until every subscriber has taken the value. */
    @CheckReturnValue
    static <T extends @Nullable Object> MutableSharedFlow<T> create() {
        return MutableSharedFlow.<T>create(0);
    }

    /** A flow that gives a new subscriber this many of the latest values. */
    @CheckReturnValue
    static <T extends @Nullable Object> MutableSharedFlow<T> create(int replay) {
        return MutableSharedFlow.<T>create(replay, 0);
    }

    /** A flow that also lets a subscriber fall {@code extraBuffer} more values behind before emitters wait. */
    @CheckReturnValue
    static <T extends @Nullable Object> MutableSharedFlow<T> create(int replay, int extraBuffer) {
        return MutableSharedFlow.<T>create(replay, extraBuffer, Overflow.SUSPEND);
    }

    /**
     * A flow that follows the policy when a subscriber is a whole buffer behind.
     *
     * @throws IllegalArgumentException if a size is negative, or the policy drops values and both sizes are zero
     */
    @CheckReturnValue
    static <T extends @Nullable Object> MutableSharedFlow<T> create(int replay, int extraBuffer, Overflow overflow) {
        return new SharedBuffer<T>(
                atLeast(0, replay, "replay"), atLeast(0, extraBuffer, "extraBuffer"), notNull(overflow, "overflow"));
    }

    /**
     * Gives the value to all subscribers, waiting behind earlier emitters while the buffer is full.
     *
     * <p>If the coroutine is cancelled first, the value is withdrawn. With no buffer, subscribers take it one by one
     * during the wait, and those that have already done so keep it.
     */
    @Waits
    void emit(T value);

    /**
     * Emits without waiting, even in a cancelled coroutine. Returns false, having done nothing, where {@link #emit}
     * would wait: with no buffer, that is whenever there is a subscriber.
     */
    boolean tryEmit(T value);

    /** The number of subscribers. Unlike other states it skips nothing: its collectors see even the briefest visit. */
    @CheckReturnValue
    StateFlow<Integer> subscriptionCount();

    /**
     * Empties the replay cache. Present subscribers still get what is buffered for them.
     *
     * @throws UnsupportedOperationException on a {@link MutableStateFlow}, which always has a value
     */
    void resetReplayCache();

    /** A view that cannot be cast back to emit. */
    @CheckReturnValue
    SharedFlow<T> asSharedFlow();
}
