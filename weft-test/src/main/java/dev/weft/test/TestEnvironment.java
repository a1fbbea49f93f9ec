package dev.weft.test;

import dev.weft.internal.dispatch.StackedDispatcher;
import dev.weft.internal.dispatch.UnconfinedDispatcher;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.time.Clock;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;

/** The world of a coroutine that belongs to a test. As it is, it serves the test's blocks in real time. */
@SuppressWarnings("ReferenceEquality")
class TestEnvironment extends Environment {
    final TestRun test;

    TestEnvironment(TestRun test) {
        this.test = test;
    }

    @Override
    public final BaseDispatcher main() {
        return test.main;
    }

    @Override
    public final Environment hostFor(Environment ofScope) {
        return ofScope instanceof TestEnvironment other && other.test == test ? ofScope : this;
    }

    @Override
    protected final boolean isOver() {
        return test.isOver();
    }

    @Override
    public void track(JobNode coroutine) {
        test.track(coroutine);
    }

    @Override
    public final void unhandled(Throwable failure) {
        if (!test.fail(failure)) {
            super.unhandled(failure);
        }
    }

    /** One coroutine at a time, on the test's clock. */
    static final class Virtual extends TestEnvironment {
        private final Map<BaseDispatcher, BaseDispatcher> substitutes = new ConcurrentHashMap<>();
        private final boolean background;
        private final Clock clock;

        Virtual(TestRun test, boolean background) {
            super(test);
            this.background = background;
            this.clock = test.scheduler.clock(background);
        }

        @Override
        public void track(JobNode coroutine) {
            if (background) {
                test.watchForUnseenFailure(coroutine);
            }
            super.track(coroutine);
        }

        @Override
        public void onWait(JobNode job) {
            if (test.cancellationPoints != null) {
                test.cancellationPoints.onWait(job);
            }
        }

        @Override
        public void onSuspend(JobNode job) {
            if (test.cancellationPoints != null) {
                test.cancellationPoints.onSuspend(job);
            }
        }

        @Override
        public void onCallback() {
            test.usesCallbacks = true;
        }

        @Override
        public Clock clock() {
            return clock;
        }

        @Override
        public InstantSource instantSource() {
            return test.scheduler.instantSource;
        }

        @Override
        public RandomGenerator random() {
            return test.random;
        }

        @Override
        public BaseDispatcher substitute(BaseDispatcher requested) {
            return substitutes.computeIfAbsent(requested, this::standInFor);
        }

        private BaseDispatcher standInFor(BaseDispatcher requested) {
            var dispatcher = new TestDispatcher(test.scheduler, requested, background);
            if (requested instanceof UnconfinedDispatcher) {
                return UnconfinedDispatcher.within(
                        dispatcher, other -> other instanceof Virtual same && same.test == test);
            }
            return requested.needsItsThreads()
                    ? new StackedDispatcher(requested.toString(), dispatcher, requested)
                    : dispatcher;
        }
    }
}
