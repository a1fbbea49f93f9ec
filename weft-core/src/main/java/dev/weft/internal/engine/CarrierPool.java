package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.FlightEvents;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tuned scheduler: Weft's own carriers under ordinary virtual threads.
 *
 * <p>It lives as long as the process, because virtual threads started inside a coroutine, the JDK's own among them,
 * inherit it. A carrier never waits for a lock that an unmounted virtual thread may hold, as that could deadlock. The
 * queues here take no lock. Starting a worker takes the spin lock of the idle workers, whose holder never unmounts.
 *
 * <p>No wake-up is lost because both sides write before they read. A submitter queues its task, then reads the
 * counts; a carrier lowers the counts, then reads the queues.
 */
public final class CarrierPool {
    private static final int MAX_SPARES = 256;
    private static final long PATIENCE_NANOS = 2_000;
    private static final @Nullable CarrierPool INSTANCE = JdkInternals.hasCustomSchedulers() ? start() : null;

    final int parallelism;
    final Platform platform;

    private final Queue<Runnable> shared = new ConcurrentLinkedQueue<>();
    private final AtomicInteger awake = new AtomicInteger();
    private final AtomicInteger searching = new AtomicInteger();
    private final CarrierMonitor monitor = new CarrierMonitor(this);

    /** Replaced as a whole; after start-up only by the carrier monitor. */
    private volatile Carrier[] carriers = {};

    /** How many carriers new work may wake, and how many may stay awake. The carrier monitor raises both for stuck ones. */
    private volatile int wakeLimit;

    private volatile int stayLimit;
    private int created;

    CarrierPool(int parallelism, Platform platform) {
        this.parallelism = parallelism;
        this.platform = platform;
        this.wakeLimit = parallelism;
        this.stayLimit = parallelism;
    }

    private static CarrierPool start() {
        int requested = Integer.getInteger("weft.carriers", 0);
        int parallelism = requested > 0 ? requested : Runtime.getRuntime().availableProcessors();
        var pool = new CarrierPool(parallelism, new Platform());
        for (int i = 0; i < pool.parallelism; i++) {
            pool.addCarrier();
        }
        pool.monitor.start();
        return pool;
    }

    public static boolean isInUse() {
        return JdkInternals.hasCustomSchedulers();
    }

    /** The carriers that are alive, those of them that sleep, and the tasks that wait for one. */
    public record Load(int carriers, int idle, long queued) {}

    public static Optional<Load> load() {
        return Optional.ofNullable(INSTANCE).map(CarrierPool::measure);
    }

    private Load measure() {
        int alive = 0;
        int idle = 0;
        long queued = (long) shared.size() + Workers.BACKLOG.size();
        for (Carrier carrier : carriers) {
            alive += carrier.isAlive() ? 1 : 0;
            idle += carrier.isAlive() && carrier.isIdle() ? 1 : 0;
            queued += carrier.queue.size() + (carrier.hasNext() ? 1L : 0L);
        }
        return new Load(alive, idle, queued);
    }

    static @Nullable Carrier currentCarrier() {
        return isInUse() && JdkInternals.currentCarrierThread() instanceof Carrier carrier ? carrier : null;
    }

    /** Schedules a virtual thread. The JDK pins the calling one to its carrier meanwhile. */
    static void schedule(Runnable task) {
        Carrier carrier = currentCarrier();
        if (carrier == null) {
            Objects.requireNonNull(INSTANCE).submitFromOutside(task);
        } else if (Thread.currentThread().isVirtual()) {
            carrier.runNext(task);
        } else {
            carrier.runLater(task);
        }
    }

    /** Adds the work to the caller's batch. Returns false if the caller is not on a carrier. */
    static boolean launch(Work work) {
        if (currentCarrier() == null || !Thread.currentThread().isVirtual()) {
            return false;
        }
        JdkInternals.pin();
        try {
            ownCarrier().launch(work);
        } finally {
            JdkInternals.unpin();
        }
        return true;
    }

    /** Called by a worker that has taken the first work of a batch, and leaves more behind. */
    static void requeue(Batch batch) {
        JdkInternals.pin();
        try {
            ownCarrier().runNext(batch);
            if (batch.isPartOfBurst()) {
                ownCarrier().letWokenPass();
            }
            ownCarrier().spread();
        } finally {
            JdkInternals.unpin();
        }
    }

    /** Called by a worker that has woken the backlog's next scout. */
    static void placeScout() {
        JdkInternals.pin();
        try {
            ownCarrier().letWokenPass();
            ownCarrier().spread();
        } finally {
            JdkInternals.unpin();
        }
    }

    /** Whether any task waits for the calling worker's carrier. */
    static boolean hasOtherWork() {
        return ownCarrier().hasOtherWork();
    }

    /** Called by a worker that goes on to its next work without leaving the carrier. */
    static void countProgress() {
        ownCarrier().countProgress();
    }

    private static Carrier ownCarrier() {
        return (Carrier) JdkInternals.currentCarrierThread();
    }

    void submit(Runnable task) {
        shared.add(task);
        signal();
    }

    /**
     * As {@link #submit}, but first gives the carriers that are awake a moment to come. One that has just answered the
     * caller is about to look, and waking another takes the caller longer than that.
     */
    void submitFromOutside(Runnable task) {
        shared.add(task);
        if (needsCarrier() && awake.get() > 0 && platform.isMulticore()) {
            long start = platform.nanoTime();
            while (needsCarrier() && hasSharedWork() && platform.nanoTime() - start < PATIENCE_NANOS) {
                Thread.onSpinWait();
            }
        }
        if (hasSharedWork()) {
            signal();
        }
    }

    private boolean needsCarrier() {
        return searching.get() <= 0 && awake.get() < wakeLimit;
    }

    /** Gets a carrier on its way to queued work, unless one is on its way already or enough are busy. */
    void signal() {
        if (needsCarrier()) {
            wakeIdleCarrier();
            monitor.rouse(); // it adds a carrier if none was idle, and may have missed one that was not counted yet
        }
    }

    /** As {@link #signal}, but also makes the carriers that are missing. Only the carrier monitor calls this. */
    void reinforce() {
        while (awake.get() < wakeLimit && hasQueuedWork() && searching.get() <= 0) {
            if (!wakeIdleCarrier()) {
                if (!addCarrier()) {
                    return;
                }
                recordAddedCarrier(carriers.length);
            }
        }
    }

    /** A worker records it, as the recorder takes locks that the carrier monitor must not wait for. */
    private static void recordAddedCarrier(int carriers) {
        if (FlightEvents.mayBeRecorded()) {
            Workers.execute(() -> FlightEvents.CarrierAdded.record(carriers));
        }
    }

    private boolean wakeIdleCarrier() {
        for (Carrier carrier : carriers) {
            if (carrier.claimIdle()) {
                // The carrier may be running already, so for a moment the counts can be below the truth.
                awake.incrementAndGet();
                searching.incrementAndGet();
                platform.unpark(carrier);
                return true;
            }
        }
        return false;
    }

    private boolean addCarrier() {
        Carrier[] alive = Arrays.stream(carriers).filter(Thread::isAlive).toArray(Carrier[]::new);
        if (alive.length >= parallelism + MAX_SPARES) {
            return false;
        }
        Carrier carrier = register(alive);
        try {
            carrier.start();
            return true;
        } catch (OutOfMemoryError noMoreThreads) {
            searching.decrementAndGet();
            awake.decrementAndGet();
            return false;
        }
    }

    /** Lists a new carrier after the others, and counts it as awake and searching. The caller must get it to run. */
    Carrier register(Carrier[] others) {
        var carrier = Daemons.detach(new Carrier(this, "weft-carrier-" + ++created, others.length >= parallelism));
        carriers = Stream.concat(Arrays.stream(others), Stream.of(carrier)).toArray(Carrier[]::new);
        awake.incrementAndGet();
        searching.incrementAndGet();
        return carrier;
    }

    void beginSearch() {
        searching.incrementAndGet();
    }

    /** Submitters counted on the searcher, so the last one to find a task passes the search on. */
    void endSearch(boolean found) {
        if (searching.decrementAndGet() <= 0 && found && hasQueuedWork()) {
            signal();
        }
    }

    void fellAsleep() {
        awake.decrementAndGet();
        if (hasQueuedWork()) {
            signal();
        }
    }

    boolean maySpin() {
        return platform.isMulticore() && searching.get() <= Math.max(1, parallelism / 2) && awake.get() <= parallelism;
    }

    boolean hasSeveralSearchers() {
        return searching.get() > 1;
    }

    boolean hasRoom() {
        return awake.get() < parallelism || searching.get() > 0;
    }

    boolean hasSurplus() {
        return awake.get() > stayLimit;
    }

    void allowFor(int stuck, int longStuck) {
        if (wakeLimit != parallelism + stuck || stayLimit != parallelism + longStuck) {
            wakeLimit = parallelism + stuck;
            stayLimit = parallelism + longStuck;
        }
    }

    int awakeCount() {
        return awake.get();
    }

    void wakeMonitor() {
        monitor.rouse();
    }

    Carrier[] carriers() {
        return carriers;
    }

    boolean hasSharedWork() {
        return !shared.isEmpty();
    }

    @Nullable
    Runnable pollShared() {
        return shared.poll();
    }

    @Nullable
    Runnable pollQueues() {
        Runnable task = shared.poll();
        Carrier[] all = carriers;
        for (int i = 0; task == null && i < all.length; i++) {
            task = all[i].pollQueue();
        }
        return task;
    }

    boolean hasQueuedWork() {
        for (Carrier carrier : carriers) {
            if (!carrier.queue.isEmpty()) {
                return true;
            }
        }
        return hasSharedWork();
    }
}
