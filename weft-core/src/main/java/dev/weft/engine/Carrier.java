package dev.weft.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A platform thread of the tuned scheduler. It runs virtual threads, and takes no lock of any kind. */
final class Carrier extends Thread {
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", Runnable.class);
    private static final VarHandle PROGRESS = Handles.field(MethodHandles.lookup(), "progress", int.class);
    private static final VarHandle IDLE = Handles.field(MethodHandles.lookup(), "idle", boolean.class);

    /** How many tasks in a row may jump the queues. */
    private static final int STREAK_LIMIT = 32;

    private static final int SURPLUS_CHECK_INTERVAL = 64;
    private static final long SEARCH_NANOS = 30_000;
    private static final long STALE_NANOS = 4_000;
    private static final long SPARE_KEEP_ALIVE_NANOS = 2_000_000_000L;

    final Queue<Runnable> queue = new ConcurrentLinkedQueue<>();

    private final CarrierPool pool;
    private final boolean spare;

    /** The thread that the running one woke last. It runs next, here, while its data is still in this core's cache. */
    private volatile @Nullable Runnable next;

    /** Counts task switches. Others read it to tell a carrier that moves from one that is stuck. */
    private volatile int progress;

    /** Set by the carrier before it parks. Whoever clears it owes the carrier a wake-up. */
    private volatile boolean idle;

    private int streak;
    private boolean sharedFirst;

    /** Set by the lookout while tasks here run long, so that a woken thread should not wait behind them. */
    volatile boolean sharing;

    // The lookout's notes on this carrier.
    long sharingSince;
    int seenProgress;
    long seenAt = System.nanoTime();

    Carrier(CarrierPool pool, String name, boolean spare) {
        super(Daemons.rootGroup(), null, name, 0, false);
        this.pool = pool;
        this.spare = spare;
    }

    @Override
    public void run() {
        Runnable task = search();
        for (int served = 1; task != null; served++) {
            countProgress();
            try {
                task.run();
            } catch (Throwable failure) {
                Daemons.reportUncaught(failure);
            }
            if (served % SURPLUS_CHECK_INTERVAL == 0 && pool.hasSurplus()) {
                shareAll(); // a spare may retire while it rests, and would take its queue along
                task = rest() ? search() : null;
            } else if ((task = poll()) == null) {
                pool.beginSearch();
                task = search();
            }
        }
    }

    /** Called by the virtual thread that runs here. Only a displaced task is worth waking another carrier for. */
    void runNext(Runnable task) {
        if (sharing && pool.hasRoom()) {
            queue.add(task);
            pool.signal();
        } else if (next == null) {
            NEXT.setRelease(this, task); // nobody else fills the slot
        } else if (NEXT.getAndSet(this, task) instanceof Runnable displaced) {
            queue.add(displaced);
            pool.signal();
        }
    }

    /** Called between tasks, for a virtual thread that yielded or was woken while it parked. */
    void runLater(Runnable task) {
        boolean behindOthers = next != null || !queue.isEmpty();
        queue.add(task);
        if (behindOthers) {
            pool.signal();
        }
    }

    /** Offers the task in the run-next slot to the other carriers. Any thread may call this. */
    void shareNext() {
        Runnable task = takeNext();
        if (task != null) {
            pool.submit(task);
        }
    }

    /** Hands over every task that waits here. Busy carriers look only at their own queue and the shared one. */
    void shareAll() {
        shareNext();
        for (int left = queue.size(); left > 0 && queue.poll() instanceof Runnable task; left--) {
            pool.submit(task);
        }
    }

    boolean hasNext() {
        return next != null;
    }

    boolean hasOtherWork() {
        return next != null || !queue.isEmpty() || pool.hasSharedWork();
    }

    int progress() {
        return progress;
    }

    void countProgress() {
        PROGRESS.setRelease(this, progress + 1);
    }

    boolean isIdle() {
        return idle;
    }

    boolean claimIdle() {
        return idle && IDLE.compareAndSet(this, true, false);
    }

    private @Nullable Runnable takeNext() {
        return next == null ? null : (Runnable) NEXT.getAndSet(this, (Runnable) null);
    }

    private @Nullable Runnable poll() {
        Runnable task = ++streak < STREAK_LIMIT ? takeNext() : null;
        if (task != null) {
            return task;
        }
        streak = 0;
        sharedFirst = !sharedFirst;
        task = sharedFirst ? pool.pollShared() : null;
        if (task == null) {
            task = queue.poll();
        }
        if (task == null) {
            task = pool.pollShared();
        }
        return task != null ? task : takeNext();
    }

    /** Finds a task, resting as needed; {@code null} retires the carrier. The pool counts it as searching on entry. */
    private @Nullable Runnable search() {
        do {
            pool.rouseLookout();
            long start = System.nanoTime();
            do {
                Runnable task = steal();
                if (task != null) {
                    pool.endSearch(true);
                    return task;
                }
                Parking.relax(System.nanoTime() - start);
            } while (pool.maySpin() && System.nanoTime() - start < SEARCH_NANOS);
            pool.endSearch(false);
        } while (rest());
        return null;
    }

    private @Nullable Runnable steal() {
        Runnable task = pool.pollQueues();
        if (task != null) {
            return task;
        }
        for (Carrier other : pool.carriers()) {
            if (other.hasNext() && other.keepsRunning() && (task = other.takeNext()) != null) {
                return task;
            }
        }
        return null;
    }

    /** Watches this carrier for a moment, from another thread: does it stay on its present task? */
    private boolean keepsRunning() {
        int before = progress;
        Parking.spin(STALE_NANOS);
        return progress == before;
    }

    /** Parks until there is work and returns true, counted as searching; or returns false to retire. */
    private boolean rest() {
        idle = true;
        pool.fellAsleep();
        long start = System.nanoTime();
        while (idle) {
            Thread.interrupted(); // a stray interrupt would keep park from parking
            if (!spare) {
                LockSupport.park(pool);
            } else if (System.nanoTime() - start < SPARE_KEEP_ALIVE_NANOS) {
                LockSupport.parkNanos(pool, SPARE_KEEP_ALIVE_NANOS);
            } else if (claimIdle()) {
                return false;
            }
        }
        return true;
    }
}
