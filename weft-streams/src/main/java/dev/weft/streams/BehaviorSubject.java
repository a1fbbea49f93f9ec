package dev.weft.streams;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.flow.StateFlow;
import org.jspecify.annotations.Nullable;

/**
 * A subject that remembers its latest value, and gives it to each new subscriber; after a failure it gives only that.
 * A subscriber that has no demand gets the latest value once it has.
 *
 * @param <T> the values
 */
public sealed interface BehaviorSubject<T> extends Subject<T> permits Multicast.Remembering {
    /** The value that was set last, even if it is still queued for the subscribers; {@code null} if none was. */
    @Nullable
    T value();

    /**
     * A state that follows this subject, on the emitting thread, until the manager is cancelled or the subject ends.
     * Then it keeps its last value. An error goes to the thread's uncaught-exception handler.
     *
     * @throws IllegalStateException if the subject has no value yet
     */
    @CheckReturnValue
    default StateFlow<T> asStateFlow(CancellableManager manager) {
        return States.stateOf(manager, this);
    }
}
