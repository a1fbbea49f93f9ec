package dev.weft.test;

import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;

/** The wait of a coroutine that has asked the scheduler to run the others for a while. */
final class Pause extends Waiter {
    enum Until {
        /** Nothing is ready or due at the present instant, or the limit of turns has been used. */
        QUIET,
        /** The clock shows the limit. */
        TIME,
        /** Only background work is left. */
        IDLE
    }

    final Until until;
    final long limit;
    long turnsUsed;

    private final Scheduler scheduler;

    Pause(Scheduler scheduler, Until until, long limit) {
        super(CoroutineRunner.checkActive());
        this.scheduler = scheduler;
        this.until = until;
        this.limit = limit;
    }

    @Override
    protected void withdraw() {
        scheduler.remove(this);
    }

    @Override
    protected String describe() {
        return switch (until) {
            case QUIET -> "runCurrent";
            case TIME -> "advanceTimeBy";
            case IDLE -> "advanceUntilIdle";
        };
    }
}
