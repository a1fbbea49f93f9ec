package dev.weft.engine;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Work that was launched outside the tuned scheduler, which workers drain as they finish.
 *
 * <p>So that work which blocks never holds up the rest, there is always a <em>scout</em> while the backlog is not
 * empty: a worker that is ready to run and has begun nothing yet. A scout sends out its successor before it starts on
 * what it took.
 */
final class Backlog {
    private static final Queue<Work> QUEUE = new ConcurrentLinkedQueue<>();
    private static final AtomicBoolean SCOUTING = new AtomicBoolean();
    private static final Work SCOUT = Backlog::scout;

    /** What the scout takes in place of the first of the queue. Guarded by SCOUTING. */
    private static @Nullable Work scoutsWork;

    private Backlog() {}

    static void add(Work work) {
        if (!sendScout(work)) {
            QUEUE.add(work);
            sendScout(null); // the last one may have looked before the work was there
        }
    }

    static @Nullable Work pollIf(Predicate<Work> wanted) {
        Work first = QUEUE.peek();
        if (first == null || !wanted.test(first)) {
            return null;
        }
        Work taken = QUEUE.poll();
        if (taken == null || wanted.test(taken)) {
            return taken;
        }
        add(taken);
        return null;
    }

    private static boolean sendScout(@Nullable Work with) {
        if (SCOUTING.get() || !SCOUTING.compareAndSet(false, true)) {
            return false;
        }
        try {
            scoutsWork = with;
            Workers.start(SCOUT);
        } catch (Throwable failure) {
            SCOUTING.set(false);
            throw failure;
        }
        return true;
    }

    private static @Nullable Work scout() {
        Work work = scoutsWork != null ? scoutsWork : QUEUE.poll();
        scoutsWork = null;
        SCOUTING.set(false);
        if (!QUEUE.isEmpty() && sendScout(null) && CarrierPool.isInUse()) {
            CarrierPool.spread();
        }
        return work;
    }
}
