package dev.weft.test;

import dev.weft.Dispatcher;
import dev.weft.internal.dispatch.LaunchingDispatcher;
import dev.weft.internal.dispatch.StackedDispatcher;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.Ready;

/** Stands in for one dispatcher in a test: its coroutines queue for the test's only turn. */
final class TestDispatcher extends LaunchingDispatcher {
    final BaseDispatcher requested;
    final boolean background;
    private final Scheduler scheduler;

    TestDispatcher(Scheduler scheduler, BaseDispatcher requested, boolean background) {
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

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        return StackedDispatcher.limit(this, parallelism);
    }
}
