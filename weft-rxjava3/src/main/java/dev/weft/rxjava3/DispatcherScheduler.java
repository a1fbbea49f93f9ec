package dev.weft.rxjava3;

import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import dev.weft.internal.SchedulerClock;
import io.reactivex.rxjava3.core.Scheduler;
import java.util.concurrent.TimeUnit;

/** A dispatcher as a scheduler. RxJava builds direct tasks out of the workers. */
final class DispatcherScheduler extends Scheduler {
    private final Dispatcher dispatcher;

    /** Made now, so that it has the clock of whoever made the scheduler. */
    private final CoroutineScope scope = CoroutineScope.supervised();

    private final SchedulerClock clock = new SchedulerClock();

    DispatcherScheduler(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The clock that its delays follow, so virtual time in a test. */
    @Override
    public long now(TimeUnit unit) {
        return clock.virtualNow(unit).orElseGet(() -> super.now(unit));
    }

    @Override
    public Worker createWorker() {
        return new SerialWorker(this, scope, dispatcher);
    }
}
