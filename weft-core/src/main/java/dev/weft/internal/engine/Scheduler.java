package dev.weft.internal.engine;

import dev.weft.internal.util.SpinLock;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The tuned scheduler. It runs workers on the JDK's own carriers, beside all other virtual threads, and differs from the
 * JDK in one decision. Where workers wake each other in quick succession, the woken one stays on its waker's
 * {@link Carrier}, and no other carrier is woken for it.
 */
@SuppressWarnings({"ReferenceEquality", "FutureReturnValueIgnored"})
public final class Scheduler {
    /** Whether the flag is there. Without it, only {@link #load} may be called. */
    public static final boolean IS_TUNED = JdkInternals.hasCustomSchedulers();

    private static final @Nullable ForkJoinPool POOL = IS_TUNED ? choosePool() : null;
    private static final SpinLock LOCK = new SpinLock();

    /** By their index in the pool. Replaced as a whole, under the lock. */
    private static volatile @Nullable Carrier[] carriers = {};

    private Scheduler() {}

    private static ForkJoinPool choosePool() {
        int requested = Integer.getInteger("weft.carriers", 0);
        if (requested <= 0) {
            return JdkInternals.defaultScheduler();
        }
        var threads = ForkJoinPool.defaultForkJoinWorkerThreadFactory;
        return new ForkJoinPool(requested, threads, null, true, 0, Short.MAX_VALUE, 1, null, 2, TimeUnit.SECONDS);
    }

    static ForkJoinPool pool() {
        return Objects.requireNonNull(POOL);
    }

    static @Nullable Carrier[] carriers() {
        return carriers;
    }

    /** The carriers that are alive, those of them that sleep, and the tasks that wait for one. */
    public record Load(int carriers, int idle, long queued) {}

    public static Optional<Load> load() {
        if (!IS_TUNED) {
            return Optional.empty();
        }
        ForkJoinPool pool = pool();
        int alive = Math.max(pool.getPoolSize(), pool.getParallelism());
        long queued = pool.getQueuedSubmissionCount() + pool.getQueuedTaskCount() + Workers.OUTSIDE.size();
        for (Carrier carrier : carriers) {
            queued += carrier == null ? 0 : carrier.backlog.size();
        }
        return Optional.of(new Load(alive, Math.max(0, alive - pool.getActiveThreadCount()), queued));
    }

    /** The carrier that the caller is, or is mounted on. */
    static @Nullable Carrier currentCarrier() {
        if (!(JdkInternals.currentCarrierThread() instanceof ForkJoinWorkerThread thread) || thread.getPool() != POOL) {
            return null;
        }
        @Nullable Carrier[] all = carriers;
        int index = thread.getPoolIndex();
        return index < all.length && all[index] instanceof Carrier known && known.thread == thread
                ? known
                : register(thread);
    }

    /** Waiting for the lock can move a virtual thread to another carrier, so that may have been registered meanwhile. */
    private static @Nullable Carrier register(ForkJoinWorkerThread thread) {
        int index = thread.getPoolIndex();
        LOCK.lock();
        try {
            if (JdkInternals.currentCarrierThread() == thread
                    && !(index < carriers.length
                            && carriers[index] instanceof Carrier known
                            && known.thread == thread)) {
                @Nullable Carrier[] all = Arrays.copyOf(carriers, Math.max(carriers.length, index + 1));
                all[index] = new Carrier(thread);
                carriers = all;
            }
        } finally {
            LOCK.unlock();
        }
        return currentCarrier();
    }

    /** Sees that a worker runs. The JDK pins the calling thread to its carrier meanwhile. */
    static void schedule(Runnable worker) {
        Carrier carrier = Worker.current() != null ? currentCarrier() : null;
        if (carrier == null || !carrier.noteHandOff()) {
            pool().execute(new Mount(worker));
        } else if (!carrier.isRunningWorker()) {
            pool().lazySubmit(new Mount(worker)); // the JDK has mounted the waker, and knows only its own queue
        } else if (!carrier.offerNext(worker)) {
            pool().execute(new Mount(worker));
        }
        CarrierMonitor.watch();
    }

    /** Queues a worker where any carrier may take it. */
    static void submit(Runnable worker) {
        pool().execute(new Mount(worker));
        CarrierMonitor.watch();
    }

    /** Called by a worker whose carrier has more to do than one should. */
    static void shareWork() {
        if (currentCarrier() instanceof Carrier carrier) {
            carrier.shareNext();
        }
        wakeCarrier();
    }

    /** Gets a sleeping carrier, if there is one, to look for work. */
    static void wakeCarrier() {
        if (hasFreeCarrier()) {
            JdkInternals.signalWork(pool());
        }
    }

    static boolean hasFreeCarrier() {
        return pool().getActiveThreadCount() < pool().getParallelism();
    }

    /** Returns false if nothing waits for the caller's carrier. The JDK queues a thread that yields, and tells nobody. */
    static boolean prepareToYield() {
        if (!(currentCarrier() instanceof Carrier carrier)) {
            return true;
        }
        carrier.noteProgress();
        CarrierMonitor.watch();
        return carrier.hasNext() || carrier.thread.getQueuedTaskCount() > 0 || pool().hasQueuedSubmissions();
    }

    static boolean hasQueuedTasks() {
        return pool().getQueuedTaskCount() > 0 || pool().hasQueuedSubmissions();
    }

    /** A worker's time on a carrier. The pool's queues rely on no task being queued twice, so each is a new one. */
    @SuppressWarnings("serial")
    private static final class Mount extends ForkJoinTask<@Nullable Void> {
        private final Runnable worker;

        Mount(Runnable worker) {
            this.worker = worker;
        }

        /** It says that it is not done, as nobody asks and the answer costs an atomic write. */
        @Override
        protected boolean exec() {
            Objects.requireNonNull(currentCarrier()).run(worker);
            return false;
        }

        @Override
        public @Nullable Void getRawResult() {
            return null;
        }

        @Override
        protected void setRawResult(@Nullable Void none) {}
    }
}
