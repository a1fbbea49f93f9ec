package dev.weft.internal.engine;

import dev.weft.internal.util.SpinLock;
import java.util.concurrent.ThreadFactory;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The virtual threads that do {@link Work}. No piece of work finds anything of an earlier one on its thread.
 *
 * <p>The tuned scheduler reuses its threads and clears them in between. There, work that may run in parallel waits in a
 * {@link Batch} if it was launched on a carrier, and otherwise in the {@link Backlog}. Without the flag thread-locals
 * cannot be cleared, so each piece gets a new thread.
 */
public final class Workers {
    private static final long GATHER_NANOS = 5_000;
    static final String THREAD_NAME = "weft";
    private static final ClassLoader SYSTEM_LOADER = ClassLoader.getSystemClassLoader();
    private static final ThreadFactory NEW_THREADS =
            configure(Thread.ofVirtual()).factory();

    static final Backlog BACKLOG = new Backlog(Workers::assign);

    /** Those for which their carrier had no room. */
    private static final IdleWorkers IDLE = new IdleWorkers(1024);

    private static final SpinLock IDLE_LOCK = new SpinLock();

    private Workers() {}

    static Thread.Builder.OfVirtual configure(Thread.Builder.OfVirtual builder) {
        return builder.name(THREAD_NAME).inheritInheritableThreadLocals(false);
    }

    /** Gives the work a thread of its own at once. */
    public static void start(Work work) {
        if (CarrierPool.isInUse()) {
            assign(work);
        } else {
            Rehearsal.startWith(NEW_THREADS.newThread(new SingleUse(work)));
        }
    }

    /** Wakes an idle worker of the tuned scheduler, or starts one. */
    static void assign(Assignment assignment) {
        if (pollIdle() instanceof Worker worker) {
            worker.assign(assignment);
        } else {
            Worker.spawn(assignment);
        }
    }

    /** Gives the work a new thread with this name, which no other work will run on. */
    public static void startAlone(String name, Work work) {
        if (CarrierPool.isInUse()) {
            Worker.spawnForOneUse(name, new SingleUse(work));
        } else {
            configure(Thread.ofVirtual()).name(name).start(new SingleUse(work));
        }
    }

    /** Makes the calling worker's thread as good as new. Each test is cheaper than the volatile write that it saves. */
    @SuppressWarnings("ReferenceEquality")
    public static void clearThread() {
        Thread thread = Thread.currentThread();
        JdkInternals.clearThreadLocals();
        Thread.interrupted();
        if (thread.getContextClassLoader() != SYSTEM_LOADER) {
            thread.setContextClassLoader(SYSTEM_LOADER);
        }
        if (!THREAD_NAME.equals(thread.getName())) {
            thread.setName(THREAD_NAME);
        }
        if (thread.getUncaughtExceptionHandler() != thread.getThreadGroup()) {
            thread.setUncaughtExceptionHandler(null);
        }
    }

    /** Gives the work to the first worker that gets to it. */
    public static void enqueue(Work work) {
        if (!CarrierPool.isInUse()) {
            start(work);
        } else if (!CarrierPool.launch(work)) {
            BACKLOG.add(work);
        }
    }

    /**
     * Takes the calling worker's next work, if it is of the wanted kind. The caller must {@link #clearThread} and
     * perform it without delay.
     */
    public static @Nullable Work pollIf(Predicate<Work> wanted) {
        Worker worker = Worker.current();
        return worker != null ? worker.pollIf(wanted) : null;
    }

    /**
     * Called by a worker that has caught up with a burst of work. It stands back so that more can gather: taking each
     * piece the moment it is added would drag the same cache lines from core to core every time.
     */
    public static void letBacklogGather() {
        if (!Worker.require().hasBatch() && !CarrierPool.hasOtherWork()) {
            Parking.spin(GATHER_NANOS);
        }
    }

    /** Runs a short task on some worker. */
    public static void execute(Runnable task) {
        enqueue(() -> {
            task.run();
            return null;
        });
    }

    /** Returns false if there are enough idle workers, and this one should end. */
    static boolean offerIdle(Worker worker) {
        Carrier carrier = CarrierPool.currentCarrier();
        if (carrier != null && carrier.idleWorkers != null && carrier.idleWorkers.offer(worker)) {
            return true;
        }
        IDLE_LOCK.lock();
        boolean wanted = IDLE.offer(worker);
        IDLE_LOCK.unlock();
        return wanted;
    }

    private static @Nullable Worker pollIdle() {
        Carrier carrier = CarrierPool.currentCarrier();
        if (carrier != null && carrier.idleWorkers != null && carrier.idleWorkers.poll() instanceof Worker own) {
            return own;
        }
        IDLE_LOCK.lock();
        Worker worker = IDLE.poll();
        IDLE_LOCK.unlock();
        return worker;
    }

    /** The whole life of a thread that is not reused. */
    private record SingleUse(Work work) implements Runnable {
        @Override
        public void run() {
            Parking.afterStart();
            passOn(work.perform());
        }

        private static void passOn(@Nullable Work next) {
            if (next != null) {
                start(next);
            }
        }
    }
}
