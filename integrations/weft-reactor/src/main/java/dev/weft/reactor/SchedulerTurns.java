package dev.weft.reactor;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Hands out a scheduler's threads as turns. Its owner may dispose of it, which drops the queued tasks, so this is an
 * executor service: {@code Dispatchers.from} notices when one of those has ended.
 */
final class SchedulerTurns extends AbstractExecutorService {
    private final Scheduler scheduler;

    /** What a turn holds in place of a thread that must not block. */
    @SuppressWarnings("ThreadLocalUsage") // each dispatcher has its own limit
    private final ThreadLocal<Semaphore> standIns = ThreadLocal.withInitial(() -> new Semaphore(1));

    SchedulerTurns(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    @Override
    public void execute(Runnable turn) {
        scheduler.schedule(() -> {
            if (Schedulers.isInNonBlockingThread()) {
                Semaphore standIn = standIns.get();
                Thread.startVirtualThread(() -> runHolding(standIn, turn));
            } else {
                turn.run();
            }
        });
    }

    private static void runHolding(Semaphore standIn, Runnable turn) {
        standIn.acquireUninterruptibly();
        try {
            turn.run();
        } finally {
            standIn.release();
        }
    }

    @Override
    public boolean isShutdown() {
        return scheduler.isDisposed();
    }

    @Override
    public boolean isTerminated() {
        return scheduler.isDisposed();
    }

    @Override
    public void shutdown() {
        throw notTheOwner();
    }

    @Override
    public List<Runnable> shutdownNow() {
        throw notTheOwner();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
        throw notTheOwner();
    }

    private static UnsupportedOperationException notTheOwner() {
        return new UnsupportedOperationException("Only the scheduler's owner ends it, with dispose()");
    }
}
