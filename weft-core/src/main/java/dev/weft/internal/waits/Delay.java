package dev.weft.internal.waits;

import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A wait for time to pass. */
public final class Delay extends Waiter {
    private final Clock clock;
    private final Timer timer = new Timer() {
        @Override
        public void fire() {
            complete(this);
        }

        @Override
        public boolean endsDelay() {
            return true;
        }
    };

    private Delay(@Nullable CoroutineRunner runner) {
        super(runner);
        this.clock = runner != null ? runner.scope().context().clock() : SystemClock.INSTANCE;
    }

    public static void sleep(long nanos) {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        if (nanos > 0) {
            var delay = new Delay(runner);
            delay.schedule(nanos);
            delay.await();
            delay.resume();
        }
    }

    private void resume() {
        ensureActive();
        if (!hasSuspended()) {
            CoroutineRunner.yieldSharedTurn(); // however short it was, the others were promised a turn
        }
    }

    /** Waits until cancelled, and throws. The return type lets callers tell the compiler so. */
    public static AssertionError forever() {
        new Waiter(CoroutineRunner.checkActive()) {
            @Override
            protected String describe() {
                return "cancellation";
            }
        }.await();
        return new AssertionError("A wait with no timer was resumed");
    }

    private void schedule(long nanos) {
        long deadline = clock.deadlineAfter(nanos);
        if (deadline != Long.MAX_VALUE) {
            clock.schedule(timer, deadline);
        }
    }

    @Override
    protected void withdraw() {
        clock.cancel(timer);
    }

    @Override
    protected String describe() {
        Duration left = timer.timeLeft(clock);
        return left == null ? "an endless delay" : "a delay with " + Durations.format(left) + " left";
    }
}
