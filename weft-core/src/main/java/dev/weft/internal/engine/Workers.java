package dev.weft.internal.engine;

import java.util.concurrent.ThreadFactory;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The virtual threads that do {@link Work}. No piece of work finds anything of an earlier one on its thread.
 *
 * <p>On the tuned scheduler, work that may run in parallel waits in a {@link Backlog}, and one thread does piece after
 * piece, being cleared in between. Without the flag thread-locals cannot be cleared, so each piece gets a new thread.
 */
public final class Workers {
    static final String THREAD_NAME = "weft";
    private static final ClassLoader SYSTEM_LOADER = ClassLoader.getSystemClassLoader();
    private static final ThreadFactory NEW_THREADS =
            configure(Thread.ofVirtual()).factory();

    static final Backlog.Help FOR_BACKLOGS = new Backlog.Help() {
        @Override
        public void sendWorker(Backlog backlog) {
            Worker.start(backlog);
        }

        @Override
        public void wakeCarrier() {
            Scheduler.shareWork();
        }

        @Override
        public Backlog callersBacklog() {
            return ownBacklog();
        }
    };

    /** For what is launched on no carrier. */
    static final Backlog OUTSIDE = new Backlog(FOR_BACKLOGS);

    private Workers() {}

    static Thread.Builder.OfVirtual configure(Thread.Builder.OfVirtual builder) {
        return builder.name(THREAD_NAME).inheritInheritableThreadLocals(false);
    }

    /** Gives the work a thread of its own at once. */
    public static void start(Work work) {
        if (Scheduler.IS_TUNED) {
            Worker.start(work);
        } else {
            NEW_THREADS.newThread(new SingleUse(work)).start();
        }
    }

    /** Gives the work a new thread with this name, which no other work will run on. */
    public static void startAlone(String name, Work work) {
        if (Scheduler.IS_TUNED) {
            Worker.startAlone(name, work);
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
        if (!Scheduler.IS_TUNED) {
            start(work);
        } else {
            ownBacklog().add(work);
        }
    }

    private static Backlog ownBacklog() {
        return Scheduler.currentCarrier() instanceof Carrier carrier ? carrier.backlog : OUTSIDE;
    }

    /**
     * Takes the calling worker's next work, if it is of the wanted kind. The caller must {@link #clearThread} and
     * perform it without delay.
     */
    public static @Nullable Work pollIf(Predicate<Work> wanted) {
        if (!(Scheduler.IS_TUNED && Scheduler.currentCarrier() instanceof Carrier carrier)) {
            return null;
        }
        carrier.noteProgress();
        return carrier.backlog.pollIf(wanted);
    }

    /** Runs a short task on some worker. */
    public static void execute(Runnable task) {
        enqueue(() -> {
            task.run();
            return null;
        });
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
