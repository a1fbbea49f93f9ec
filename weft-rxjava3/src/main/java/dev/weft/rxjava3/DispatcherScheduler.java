package dev.weft.rxjava3;

import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import io.reactivex.rxjava3.core.Scheduler;

/** A dispatcher as a scheduler. RxJava builds direct tasks out of the workers. */
final class DispatcherScheduler extends Scheduler {
    private final Dispatcher dispatcher;

    /** Made now, so that it has the clock of whoever made the scheduler. */
    private final CoroutineScope scope = CoroutineScope.supervised();

    DispatcherScheduler(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    @Override
    public Worker createWorker() {
        return new SerialWorker(scope, dispatcher);
    }
}
