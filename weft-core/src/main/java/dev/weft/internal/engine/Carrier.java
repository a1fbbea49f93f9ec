package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * A platform thread of the tuned scheduler. It runs virtual threads, and finds workers for batches.
 *
 * <p>What is not volatile here is shared by the carrier and the virtual thread that it runs, which is one at a time.
 */
final class Carrier extends Thread {
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", Runnable.class);
    private static final VarHandle PROGRESS = Handles.field(MethodHandles.lookup(), "progress", int.class);
    private static final VarHandle QUEUED_SINCE = Handles.field(MethodHandles.lookup(), "queuedSince", long.class);
    private static final VarHandle ENQUEUED = Handles.field(MethodHandles.lookup(), "enqueued", int.class);
    private static final VarHandle IDLE = Handles.field(MethodHandles.lookup(), "idle", boolean.class);

    /** How many tasks in a row may jump the queues. */
    private static final int STREAK_LIMIT = 32;

    private static final int SURPLUS_CHECK_INTERVAL = 64;
    static final int FIRST_BATCH = 12;
    private static final int LATER_BATCH = 256;
    private static final int IDLE_WORKERS = 32;
    private static final long SPARE_KEEP_ALIVE_NANOS = 2_000_000_000L;

    final Queue<Runnable> queue = new ConcurrentLinkedQueue<>();

    /** A spare keeps none: it would take them along when it retires. */
    final @Nullable IdleWorkers idleWorkers;

    private final CarrierPool pool;
    private final WorkStealing search;
    private final boolean spare;

    /** The thread that the running one woke first. It runs next, here, while its data is still in this core's cache. */
    private volatile @Nullable Runnable next;

    /** Counts task switches. Others read it to tell a carrier that moves from one that is stuck. */
    private volatile int progress;

    /** Set by the carrier before it parks. Whoever clears it owes the carrier a wake-up. */
    private volatile boolean idle;

    /** Counts what was added to the queue. */
    private volatile int enqueued;

    /** When the queue last stopped being empty. */
    private volatile long queuedSince;

    /** Where the running thread's launches go, and how many are in there. */
    private @Nullable Batch open;

    private int launched;

    /** While the carrier wakes a worker for a batch, it catches that worker here in order to run it at once. */
    private boolean catching;

    private @Nullable Runnable caught;

    private int streak;
    private boolean sharedFirst;

    /** Set by the carrier monitor while tasks here run long, so that a woken thread should not wait behind them. */
    volatile boolean sharing;

    // The carrier monitor's notes on this carrier.
    long sharingSince;
    int seenProgress;
    long seenAt = System.nanoTime();

    Carrier(CarrierPool pool, String name, boolean spare) {
        super(Daemons.rootGroup(), null, name, 0, false);
        this.pool = pool;
        this.spare = spare;
        this.search = new WorkStealing(pool);
        this.idleWorkers = spare ? null : new IdleWorkers(IDLE_WORKERS);
    }

    @Override
    public void run() {
        serveUntilRetired();
    }

    /** The model check calls this on threads of its own, where Lincheck would take {@link #run} for a thread's start. */
    void serveUntilRetired() {
        Runnable task = search();
        for (int served = 1; task != null; served++) {
            countProgress();
            serve(task);
            if (served % SURPLUS_CHECK_INTERVAL == 0 && pool.hasSurplus()) {
                shareAll(); // a spare may retire while it rests, and would take its queue along
                task = rest() ? search() : null;
            } else if ((task = poll()) == null) {
                pool.beginSearch();
                task = search();
            }
        }
    }

    private void serve(Runnable task) {
        try {
            Runnable thread = task instanceof Batch batch ? workerFor(batch) : task;
            if (thread != null) {
                thread.run();
            }
        } catch (Throwable failure) {
            Daemons.reportUncaught(failure);
        }
        if (open != null) {
            open.close();
            open = null;
        }
    }

    /** Returns {@code null} if no worker is needed, or if the one that was found had not parked yet. */
    private @Nullable Runnable workerFor(Batch batch) {
        if (!batch.staysQueued()) {
            return null;
        }
        catching = true;
        try {
            batch.run();
            return caught;
        } catch (OutOfMemoryError tryLater) {
            enqueue(batch);
            return null;
        } finally {
            catching = false;
            caught = null;
        }
    }

    // The running virtual thread calls these while it is pinned.

    /**
     * Only a task that has to queue is worth waking another carrier for. A thread does not displace a thread, so those
     * that are woken together keep their order.
     */
    void runNext(Runnable task) {
        if (sharing && pool.hasRoom()) {
            offer(task);
        } else if (next == null) {
            NEXT.setRelease(this, task); // nobody else fills the slot
            pool.wakeMonitor();
        } else if (!(task instanceof Batch || next instanceof Batch)) {
            offer(task);
        } else if (NEXT.getAndSet(this, task) instanceof Runnable displaced && !isSpent(displaced)) {
            offer(displaced);
        }
    }

    /**
     * The first batch of a thread runs next, so a tree of coroutines unfolds depth first and few of them wait at once.
     * Only carriers with nothing to do get to take it earlier.
     */
    void launch(Work work) {
        if (open == null) {
            open = new Batch(work, FIRST_BATCH);
            launched = 1;
            runNext(open);
        } else if (launched == open.capacity()) {
            open.close();
            open = new Batch(work, LATER_BATCH);
            launched = 1;
            offer(open);
        } else if (open.add(launched++, work)) {
            runNext(open);
        } else if (launched == 2) {
            spread();
        }
    }

    /** Says that the running thread will keep running, so what it woke had better go to a carrier that is free. */
    void spread() {
        if (pool.hasRoom() && takeNext() instanceof Runnable task) {
            offer(task);
        }
    }

    /**
     * Sends the rest of a burst of launches behind the threads that timers and I/O have woken. Those end and free their
     * stacks, while each new coroutine needs another.
     */
    void letWokenPass() {
        if (pool.hasSharedWork()) {
            shareNext();
        }
    }

    /** Called between tasks, for a virtual thread that yielded, was woken while it parked, or is wanted for a batch. */
    void runLater(Runnable task) {
        if (catching) {
            catching = false;
            caught = task;
        } else if (next != null || !queue.isEmpty()) {
            offer(task);
        } else {
            enqueue(task);
        }
    }

    private void offer(Runnable task) {
        enqueue(task);
        pool.signal();
    }

    private void enqueue(Runnable task) {
        if (queue.isEmpty()) {
            QUEUED_SINCE.setRelease(this, pool.platform.nanoTime());
        }
        queue.add(task);
        ENQUEUED.setRelease(this, enqueued + 1);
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

    /** Changes with each task that it runs or queues. */
    int activity() {
        return progress + enqueued;
    }

    int enqueued() {
        return enqueued;
    }

    /** Makes the queue count as new. Its threads contend for a lock, and one that moved to another core would only collide. */
    void putOffThieves() {
        QUEUED_SINCE.setRelease(this, pool.platform.nanoTime());
    }

    long queuedSince() {
        return queuedSince;
    }

    @Nullable
    Runnable pollQueue() {
        Runnable task;
        do {
            task = queue.poll();
        } while (task != null && isSpent(task));
        return task;
    }

    /** Whether it is a batch that workers have emptied since it was queued. Dropping it is then all there is to do. */
    private static boolean isSpent(Runnable task) {
        return task instanceof Batch batch && !batch.staysQueued();
    }

    @Nullable
    Runnable takeNext() {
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
            task = pollQueue();
        }
        if (task == null) {
            task = pool.pollShared();
        }
        return task != null ? task : takeNext();
    }

    /** Finds a task, resting as needed; {@code null} retires the carrier. The pool counts it as searching on entry. */
    private @Nullable Runnable search() {
        do {
            pool.wakeMonitor();
            Runnable task = search.find();
            pool.endSearch(task != null);
            if (task != null) {
                return task;
            }
        } while (rest());
        return null;
    }

    /** Parks until there is work and returns true, counted as searching; or returns false to retire. */
    private boolean rest() {
        idle = true;
        pool.fellAsleep();
        long start = pool.platform.nanoTime();
        while (idle) {
            Thread.interrupted(); // a stray interrupt would keep park from parking
            if (!spare) {
                pool.platform.park(this);
            } else if (pool.platform.nanoTime() - start < SPARE_KEEP_ALIVE_NANOS) {
                pool.platform.parkNanos(this, SPARE_KEEP_ALIVE_NANOS);
            } else if (claimIdle()) {
                return false;
            }
        }
        return true;
    }
}
