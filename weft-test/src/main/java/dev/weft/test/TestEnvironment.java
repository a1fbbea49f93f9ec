package dev.weft.test;

import dev.weft.engine.Clock;
import dev.weft.internal.BaseDispatcher;
import dev.weft.internal.Environment;
import dev.weft.internal.JobNode;
import dev.weft.internal.StackedDispatcher;
import dev.weft.internal.UnconfinedDispatcher;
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
    public final void track(JobNode coroutine) {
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
        public Clock clock() {
            return clock;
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
            var lane = new Lane(test.scheduler, requested, background);
            if (requested instanceof UnconfinedDispatcher) {
                return UnconfinedDispatcher.within(lane, other -> other instanceof Virtual same && same.test == test);
            }
            return requested.needsItsThreads() ? new StackedDispatcher(requested.toString(), lane, requested) : lane;
        }
    }
}
