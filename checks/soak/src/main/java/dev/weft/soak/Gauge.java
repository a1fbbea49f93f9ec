package dev.weft.soak;

import dev.weft.Action;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts who is inside something that has room for only so many. */
final class Gauge {
    private final String complaint;
    private final int room;
    private final AtomicInteger taken = new AtomicInteger();

    Gauge(String name, int room) {
        this.complaint = "more coroutines are inside the " + name + " than it allows";
        this.room = room;
    }

    <X extends Exception> void hold(Round round, int share, Action<X> code) throws X {
        round.require(taken.addAndGet(share) <= room, complaint);
        try {
            code.run();
        } finally {
            taken.addAndGet(-share);
        }
    }
}
