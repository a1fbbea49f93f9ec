package dev.weft.internal.engine;

import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Looks at a queue every millisecond while that holds anything, and calls for help if it has not moved. A submitter
 * queues its task and then reads the flag here; the timer does the reverse.
 */
final class StallWatch extends Timer {
    private static final long STALL_NANOS = 1_000_000;

    private final Queue<?> queue;
    private final Runnable onStall;
    private final AtomicBoolean watching = new AtomicBoolean();

    /** The identity hash of the first task at the last look, or zero. The task itself must not be kept. */
    private int first;

    StallWatch(Queue<?> queue, Runnable onStall) {
        this.queue = queue;
        this.onStall = onStall;
    }

    /** Call it after adding to the queue. */
    void watch() {
        if (!watching.get() && !queue.isEmpty() && watching.compareAndSet(false, true)) {
            SystemClock.INSTANCE.schedule(this, SystemClock.INSTANCE.deadlineAfter(STALL_NANOS));
        }
    }

    @Override
    public void fire() {
        int before = first;
        first = System.identityHashCode(queue.peek());
        try {
            if (first != 0 && first == before) {
                onStall.run();
            }
        } finally {
            watching.set(false);
            watch();
        }
    }
}
