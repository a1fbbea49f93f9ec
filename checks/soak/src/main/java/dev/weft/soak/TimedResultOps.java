package dev.weft.soak;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;

import dev.weft.CancelledError;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Timed blocks whose only effect is their result, which must not get lost. */
final class TimedResultOps {
    /** What a timeout may cut short in a block that returns all the same. */
    private enum Cut {
        NOTHING,
        A_CAUGHT_WAIT,
        A_CHILD
    }

    private static final class Resource implements AutoCloseable {
        final AtomicBoolean opened = new AtomicBoolean();
        final AtomicInteger closings = new AtomicInteger();

        Resource open() {
            opened.set(true);
            return this;
        }

        @Override
        public void close() {
            closings.incrementAndGet();
        }
    }

    private TimedResultOps() {}

    static void computation(TimedCall call) throws Exception {
        var done = new AtomicBoolean();
        call.run(() -> {
            Work.COMPUTE.perform(call);
            done.set(true);
            return true;
        });
        call.requireResultExactlyIf(done.get(), "the computation ended");
    }

    static void isActiveLoop(TimedCall call) throws Exception {
        var steps = new AtomicLong(-1);
        Long result = call.run(() -> {
            steps.set(Work.computeUntilCancelled());
            return steps.get();
        });
        call.requireResultExactlyIf(steps.get() >= 0, "the loop returned its best so far");
        call.require(result == null || result == steps.get(), "the caller was given another result");
    }

    static void closeable(TimedCall call) throws Exception {
        Cut cut = call.choices.pick(Cut.class);
        Work work = call.choices.pick(Work.COMPUTING);
        Duration pause = call.someTime();
        var resource = new Resource();
        var whole = new AtomicBoolean();
        Runnable pauseAndFinish = () -> {
            delay(pause);
            whole.set(true);
        };
        Resource handed = call.run(() -> {
            switch (cut) {
                case NOTHING -> whole.set(true);
                case A_CAUGHT_WAIT -> swallowCancellation(pauseAndFinish);
                case A_CHILD -> launch(pauseAndFinish::run);
            }
            work.perform(call);
            return resource.open();
        });
        int closings = resource.closings.get();
        if (closings != (handed == null && resource.opened.get() ? 1 : 0)) {
            call.fail("the result was %s, and closed %d times"
                    .formatted(handed == null ? "refused" : "handed over", closings));
        }
        if (cut == Cut.A_CHILD) {
            // A child can be cancelled between its last statement and its end.
            call.requireResultOnlyIf(whole.get(), "the child ran to its end");
        } else {
            call.requireResultExactlyIf(whole.get(), "the block ran to its end with no wait cut short");
        }
    }

    private static void swallowCancellation(Runnable wait) {
        try {
            wait.run();
        } catch (CancelledError swallowed) {
            // The block goes on to return a result, which the timeout has to refuse.
        }
    }
}
