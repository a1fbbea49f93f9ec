package dev.weft.internal.engine;

import org.jspecify.annotations.Nullable;

/**
 * How a carrier with nothing to do finds a task.
 *
 * <p>A task that moves to another core leaves its data behind, which costs more than a short task takes. So a searcher
 * leaves another carrier's tasks alone while that one is getting through them quickly.
 */
final class WorkStealing {
    private static final long GIVE_UP_NANOS = 25_000;

    /**
     * The pause between two looks at the other carriers doubles up to a limit, as each look slows them down. One that
     * has neither run nor queued a task since the last look is too slow.
     */
    private static final long FIRST_PAUSE_NANOS = 4_000;

    private static final long LONGEST_PAUSE_NANOS = 64_000;

    /** So is one whose queue has not been empty for this long, about what waking a carrier takes. */
    private static final long OVERDUE_NANOS = 50_000;

    /**
     * A searcher that offers its core and is without it for this long has lost it to a busy thread. Submitters count on a
     * searcher, so their tasks wait all that time. For a while it then keeps its core until it parks.
     */
    private static final long LOST_CORE_NANOS = 25_000;

    private static final long CROWDED_NANOS = 10_000_000;

    private final CarrierPool pool;
    private Carrier[] others = {};
    private int[] activity = {};
    private int enqueued;
    private long crowdedUntil;

    WorkStealing(CarrierPool pool) {
        this.pool = pool;
        this.crowdedUntil = pool.platform.nanoTime();
    }

    /** Returns {@code null} if it has searched for a while and no task is queued anywhere. */
    @Nullable
    Runnable find() {
        Runnable task = pool.pollShared();
        if (task != null) {
            return task;
        }
        long start = pool.platform.nanoTime();
        long lookedAt = start;
        long pause = FIRST_PAUSE_NANOS;
        task = look(start, false);
        while (task == null) {
            if (!pool.maySpin()) {
                return pool.pollQueues();
            }
            long now = pool.platform.nanoTime();
            if (now - lookedAt < pause) {
                relax(now, now - start);
                task = pool.pollShared();
            } else if ((task = look(now, true)) == null && isQuiet() && now - start >= GIVE_UP_NANOS) {
                break;
            } else {
                lookedAt = now;
                pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
            }
        }
        return task;
    }

    private void relax(long now, long searchedNanos) {
        if (crowdedUntil - now > 0) {
            Thread.onSpinWait();
        } else if (Parking.relax(searchedNanos) && pool.platform.nanoTime() - now >= LOST_CORE_NANOS) {
            crowdedUntil = now + CROWDED_NANOS;
        }
    }

    /**
     * Whether nothing is queued. The only searcher also stays if something has been since it last asked: it would soon be
     * woken again, at its waker's cost.
     */
    private boolean isQuiet() {
        int before = enqueued;
        enqueued = 0;
        for (Carrier other : others) {
            enqueued += other.enqueued();
        }
        return (enqueued == before || pool.hasSeveralSearchers()) && !pool.hasQueuedWork();
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Runnable look(long now, boolean lookedBefore) {
        boolean comparable = lookedBefore && others == pool.carriers();
        others = pool.carriers();
        if (activity.length < others.length) {
            activity = new int[others.length];
        }
        for (int i = 0; i < others.length; i++) {
            Carrier other = others[i];
            int before = activity[i];
            activity[i] = other.activity();
            boolean stays = comparable && activity[i] == before;
            Runnable task = stays || now - other.queuedSince() >= OVERDUE_NANOS ? other.pollQueue() : null;
            if (task != null || (stays && (task = other.takeNext()) != null)) {
                return task;
            }
        }
        return null;
    }
}
