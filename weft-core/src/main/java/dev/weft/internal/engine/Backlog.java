package dev.weft.internal.engine;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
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
    private final Queue<Work> queue = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean scouting = new AtomicBoolean();
    private final Assignment scout = this::scout;
    private final Consumer<Assignment> startWorker;

    /** What the scout takes in place of the first of the queue. Guarded by {@link #scouting}. */
    private @Nullable Work scoutsWork;

    Backlog(Consumer<Assignment> startWorker) {
        this.startWorker = startWorker;
    }

    void add(Work work) {
        if (!sendScout(work)) {
            queue.add(work);
            sendScout(null); // the last one may have looked before the work was there
        }
    }

    @Nullable
    Work pollIf(Predicate<Work> wanted) {
        Work first = queue.peek();
        if (first == null || !wanted.test(first)) {
            return null;
        }
        Work taken = queue.poll();
        if (taken == null || wanted.test(taken)) {
            return taken;
        }
        add(taken);
        return null;
    }

    int size() {
        return queue.size();
    }

    private boolean sendScout(@Nullable Work with) {
        if (scouting.get() || !scouting.compareAndSet(false, true)) {
            return false;
        }
        try {
            scoutsWork = with;
            startWorker.accept(scout);
        } catch (Throwable failure) {
            scouting.set(false);
            throw failure;
        }
        return true;
    }

    private @Nullable Work scout() {
        Work work = scoutsWork != null ? scoutsWork : queue.poll();
        scoutsWork = null;
        scouting.set(false);
        if (!queue.isEmpty() && sendScout(null) && CarrierPool.currentCarrier() != null) {
            CarrierPool.placeScout();
        }
        return work;
    }
}
