package dev.weft.internal.dispatch;

import dev.weft.Dispatcher;
import dev.weft.internal.engine.Parking;
import dev.weft.internal.engine.Work;
import dev.weft.internal.kernel.scope.Coroutine;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.SpinLock;
import org.jspecify.annotations.Nullable;

/** Has a fixed number of turns, and hands them out first come first served. */
public final class LimitedDispatcher extends LaunchingDispatcher {
    private final Turns turns;
    private final int parallelism;

    public LimitedDispatcher(String name, int parallelism) {
        super(name);
        this.turns = new Turns(parallelism);
        this.parallelism = parallelism;
    }

    /** The turns of a {@code limitedParallelism} of the dispatcher, named after it. */
    static LimitedDispatcher viewOf(Dispatcher dispatcher, int parallelism) {
        Arguments.atLeast(1, parallelism, "parallelism");
        return new LimitedDispatcher(dispatcher + ".limitedParallelism(" + parallelism + ")", parallelism);
    }

    @Override
    public Dispatcher limitedParallelism(int limit) {
        return StackedDispatcher.limit(this, limit);
    }

    @Override
    public boolean isSerial() {
        return parallelism == 1;
    }

    @Override
    public void dispatch(Ready ready) {
        if (turns.acquireOrQueue(ready)) {
            ready.grant(turns);
        }
    }

    @Override
    public @Nullable Turn tryAcquire() {
        return turns.acquireOrQueue(null) ? turns : null;
    }

    /** The turns are all alike, so this one object stands for each of them. The queue is empty while any is free. */
    private static final class Turns extends SpinLock implements Turn {
        private static final int FIRST_SWEEP = 64;

        private final RingQueue<Ready> queue = new RingQueue<>();

        /** The size at which the queue is next rid of those who have left. */
        private int sweepAt = FIRST_SWEEP;

        private int free;

        Turns(int count) {
            free = count;
        }

        boolean acquireOrQueue(@Nullable Ready ready) {
            lock();
            try {
                if (free > 0) {
                    free--;
                    return true;
                }
                if (ready != null) {
                    queue.add(ready);
                    sweepIfGrown();
                }
                return false;
            } finally {
                unlock();
            }
        }

        private void sweepIfGrown() {
            if (queue.size() >= sweepAt) {
                queue.removeIf(Ready::hasLeft);
                sweepAt = Math.max(FIRST_SWEEP, 2 * queue.size());
            }
        }

        private @Nullable Ready nextOrFree() {
            lock();
            try {
                while (!queue.isEmpty()) {
                    Ready next = queue.remove();
                    if (!next.hasLeft()) {
                        return next;
                    }
                }
                free++;
                return null;
            } finally {
                unlock();
            }
        }

        @Override
        public void giveBack() {
            Ready next = nextOrFree();
            if (next != null) {
                next.grant(this);
            }
        }

        @Override
        public @Nullable Work handOver() {
            Ready next = nextOrFree();
            if (next instanceof Coroutine coroutine) {
                return coroutine.with(this);
            }
            if (next != null) {
                next.grant(this);
            }
            return null;
        }

        @Override
        public boolean yieldInPlace() {
            lock();
            boolean alone = queue.isEmpty();
            unlock();
            if (alone) {
                Parking.yieldIfWanted();
            }
            return alone;
        }
    }
}
