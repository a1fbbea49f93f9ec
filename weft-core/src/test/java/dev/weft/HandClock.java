package dev.weft;

import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.time.TimerQueue;
import java.time.Duration;

/** A clock that a test moves by hand under real threads. Virtual time would stand still while a coroutine blocks. */
final class HandClock extends Environment implements Clock {
    private final TimerQueue timers = new TimerQueue();
    private long now;

    <X extends Exception> void run(Action<X> body) throws X {
        Scopes.within(null, Context.ROOT.in(this), () -> {
            body.run();
            return true;
        });
    }

    /** Fires what falls due, on another thread as the system's clock would. */
    synchronized void advance(Duration time) {
        now += time.toNanos();
        for (Timer due = timers.pollDue(now); due != null; due = timers.pollDue(now)) {
            Thread.ofPlatform().start(due::fire);
        }
    }

    @Override
    public Clock clock() {
        return this;
    }

    @Override
    public synchronized long now() {
        return now;
    }

    @Override
    public synchronized void schedule(Timer timer, long deadline) {
        timers.add(timer, deadline);
    }

    @Override
    public synchronized void cancel(Timer timer) {
        timers.remove(timer);
    }
}
