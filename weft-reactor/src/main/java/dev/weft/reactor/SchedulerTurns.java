package dev.weft.reactor;

import dev.weft.internal.PostingDispatcher;
import java.util.concurrent.Semaphore;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Hands out a scheduler's threads as turns. Its owner may dispose of it, which drops the queued tasks. */
final class SchedulerTurns implements PostingDispatcher.Mortal {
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
    public boolean hasEnded() {
        return scheduler.isDisposed();
    }
}
