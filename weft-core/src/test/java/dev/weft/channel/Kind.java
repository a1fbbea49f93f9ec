package dev.weft.channel;

import java.util.function.Consumer;

/** The capacities that every channel test runs at. */
enum Kind {
    RENDEZVOUS(0),
    ONE(1),
    TWO(2),
    SIXTY_FOUR(64),
    UNLIMITED(Integer.MAX_VALUE),
    CONFLATED(1),
    DROP_OLDEST(2),
    DROP_LATEST(2);

    final int capacity;

    Kind(int capacity) {
        this.capacity = capacity;
    }

    <T> Channel<T> create(Consumer<? super T> onUndelivered) {
        return switch (this) {
            case RENDEZVOUS -> Channel.rendezvous(onUndelivered);
            case ONE, TWO, SIXTY_FOUR -> Channel.buffered(capacity, Overflow.SUSPEND, onUndelivered);
            case UNLIMITED -> Channel.unlimited(onUndelivered);
            case CONFLATED -> Channel.conflated(onUndelivered);
            case DROP_OLDEST -> Channel.buffered(capacity, Overflow.DROP_OLDEST, onUndelivered);
            case DROP_LATEST -> Channel.buffered(capacity, Overflow.DROP_LATEST, onUndelivered);
        };
    }

    boolean drops() {
        return this == CONFLATED || this == DROP_OLDEST || this == DROP_LATEST;
    }

    boolean sendersWait() {
        return !drops() && this != UNLIMITED;
    }
}
