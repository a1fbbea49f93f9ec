package dev.weft.rxjava3;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatcher;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.disposables.Disposable;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;

/** A dispatcher as a scheduler. Each direct task has a worker of its own. */
final class DispatcherScheduler extends Scheduler {
    private final Dispatcher dispatcher;

    /** Made now, so that it has the clock of whoever made the scheduler. */
    private final CoroutineScope scope = CoroutineScope.supervised();

    private final InstantSource clockOfMaker = Coroutines.currentClock();

    DispatcherScheduler(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The clock that its delays follow, so virtual time in a test. */
    @Override
    public long now(TimeUnit unit) {
        InstantSource ofCaller = Coroutines.currentClock();
        InstantSource clock = ofCaller.equals(InstantSource.system()) ? clockOfMaker : ofCaller;
        return clock.equals(InstantSource.system())
                ? super.now(unit)
                : unit.convert(Duration.between(Instant.EPOCH, clock.instant()));
    }

    /** The inherited one applies the schedule hook, which the worker then does again. */
    @Override
    public Disposable scheduleDirect(Runnable task, long delay, TimeUnit unit) {
        return createWorker().schedule(task, delay, unit);
    }

    @Override
    public Disposable schedulePeriodicallyDirect(Runnable task, long initialDelay, long period, TimeUnit unit) {
        return createWorker().schedulePeriodically(task, initialDelay, period, unit);
    }

    @Override
    public Worker createWorker() {
        return new SerialWorker(this, scope, dispatcher);
    }
}
