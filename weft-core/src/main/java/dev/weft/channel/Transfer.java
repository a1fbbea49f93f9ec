package dev.weft.channel;

import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.WaitQueue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One send or receive: what it carries, how it came out, and its place in the queue if it has to wait. The channel's
 * lock guards it until it has an outcome.
 *
 * @param <T> the elements of the channel
 */
final class Transfer<T extends @Nullable Object> extends WaitQueue.Place<Transfer<T>> {
    enum Outcome {
        DONE,
        /** A send that is done, but pushed an element out or was dropped itself. That is now {@link #element}. */
        OVERFLOWED,
        CLOSED
    }

    final boolean sends;

    @Nullable
    T element;

    @Nullable
    Outcome outcome;

    /** The wait that ends with it. Several transfers of a {@code select} share one. */
    @Nullable
    Waiter waiter;

    /** The peer whose wait it ended, to be woken once the lock is free. */
    @Nullable
    Waiter peer;

    Transfer(boolean sends, @Nullable T element) {
        this.sends = sends;
        this.element = element;
    }

    @SuppressWarnings("NullAway") // it is null only if T allows that
    T element() {
        return element;
    }

    Waiter waiter() {
        return Objects.requireNonNull(waiter);
    }

    /** Ends a waiting transfer. Returns false if its wait has been cancelled, or ended by another clause. */
    boolean claim(Outcome how) {
        outcome = how;
        return waiter().claim(this);
    }
}
