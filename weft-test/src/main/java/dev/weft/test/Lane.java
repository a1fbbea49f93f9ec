package dev.weft.test;

import dev.weft.internal.BaseDispatcher;
import dev.weft.internal.Ready;

/** Stands in for one dispatcher in a test: its coroutines queue for the test's only turn. */
final class Lane extends BaseDispatcher {
    final BaseDispatcher requested;
    final boolean background;
    private final Scheduler scheduler;

    Lane(Scheduler scheduler, BaseDispatcher requested, boolean background) {
        super(requested.toString());
        this.scheduler = scheduler;
        this.requested = requested;
        this.background = background;
    }

    @Override
    public void dispatch(Ready ready) {
        scheduler.enqueue(new ReadyQueue.Entry(ready, this));
    }

    @Override
    public boolean canBeHeldUp() {
        return false;
    }
}
