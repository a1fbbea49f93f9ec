package dev.weft.test;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Task;
import dev.weft.annotation.Waits;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.util.Arguments;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Runs coroutines one at a time, in a fixed order, on a clock that skips delays. Import these methods statically.
 *
 * <p>The code under test needs no injected dispatchers. Whatever is launched from the test follows its clock and order,
 * on any dispatcher and in any scope, and tests that run in parallel do not touch each other. The clock moves only when
 * no coroutine of the test can run; one inside a blocking JDK call counts as running.
 *
 * <p>Apart from those that run a test, these methods throw {@link IllegalStateException} outside one.
 */
public final class TestCoroutines {
    private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(60);

    private TestCoroutines() {}

    /**
     * Runs the body as a coroutine, on a thread of its own, and waits for it and its children. Coroutines of other
     * scopes that are ready at that instant still run; then they are cancelled, and waited for too.
     *
     * <p>An unhandled failure anywhere under the test cancels it, and is thrown from here.
     *
     * @throws AssertionError with the tree of coroutines, if the test has not ended after 60 seconds of real time
     * @throws IllegalStateException inside another test
     */
    public static <X extends Exception> void runTest(Action<X> body) throws X {
        runTest(DEFAULT_LIMIT, body);
    }

    /** As {@link #runTest(Action)}, with another limit of real time. */
    public static <X extends Exception> void runTest(Duration limit, Action<X> body) throws X {
        checkTest(limit, body);
        TestRun.inOrder().run(limit, body);
    }

    /**
     * Runs the test this many times, with the seeds 1, 2, 3 and so on. Whenever several coroutines are ready, the seed
     * picks the one that runs; serial dispatchers keep their order. Coroutines still change places only where they
     * suspend. The body must set up its own state each time.
     *
     * @throws AssertionError at the first run that fails, with its seed in the message and its failure as the cause
     */
    public static void exploreSchedules(int runs, Action<?> body) {
        exploreSchedules(DEFAULT_LIMIT, runs, body);
    }

    /** As {@link #exploreSchedules(int, Action)}, with another limit of real time for each run. */
    public static void exploreSchedules(Duration limit, int runs, Action<?> body) {
        checkTest(limit, body);
        Arguments.atLeast(1, runs, "runs");
        for (long seed = 1; seed <= runs; seed++) {
            try {
                TestRun.shuffled(seed).run(limit, body);
            } catch (Throwable failure) {
                if (failure instanceof CancellationException interruption
                        && Thread.currentThread().isInterrupted()) {
                    throw interruption;
                }
                throw new AssertionError(
                        "Failed with seed " + seed + "; replaySchedule(" + seed + ", body) runs it again: " + failure,
                        failure);
            }
        }
    }

    /** As {@link #runTest(Action)}, in exactly the order that {@link #exploreSchedules} gave this seed. */
    public static <X extends Exception> void replaySchedule(long seed, Action<X> body) throws X {
        replaySchedule(DEFAULT_LIMIT, seed, body);
    }

    /** As {@link #replaySchedule(long, Action)}, with another limit of real time. */
    public static <X extends Exception> void replaySchedule(Duration limit, long seed, Action<X> body) throws X {
        checkTest(limit, body);
        TestRun.shuffled(seed).run(limit, body);
    }

    /** How much virtual time has passed since the test began. */
    public static Duration currentTime() {
        return Duration.ofNanos(test("currentTime").scheduler.now());
    }

    /** The test's clock, which begins at {@link Instant#EPOCH}. Any thread may read it. */
    public static InstantSource instantSource() {
        return test("instantSource").scheduler.instantSource;
    }

    /** Runs everything that is ready or due now, and whatever that makes ready, without moving the clock. */
    @Waits
    public static void runCurrent() {
        scheduler("runCurrent").pause(Pause.Until.QUIET, Long.MAX_VALUE);
    }

    /**
     * Moves the clock forward, running everything that is due before the end. What is due exactly at the end has not
     * run yet: follow with {@link #runCurrent}.
     *
     * @throws IllegalArgumentException if the duration is negative
     */
    @Waits
    public static void advanceTimeBy(Duration duration) {
        if (notNull(duration, "duration").isNegative()) {
            throw new IllegalArgumentException(
                    "The clock cannot go backwards: duration must be zero or more, but was " + duration);
        }
        Scheduler scheduler = scheduler("advanceTimeBy");
        long end = Environment.current().clock().deadlineAfter(Arguments.nanos(duration, "duration"));
        scheduler.pause(Pause.Until.TIME, Math.min(end, Long.MAX_VALUE - 1));
    }

    /** Runs the other coroutines, moving the clock, until only those of {@link #backgroundScope} have more to do. */
    @Waits
    public static void advanceUntilIdle() {
        scheduler("advanceUntilIdle").pause(Pause.Until.IDLE, 0);
    }

    /**
     * A scope for coroutines that never end by themselves. It is cancelled when the body has ended. A failure in it fails
     * the test, that of an {@code async} too unless somebody has awaited it.
     */
    public static CoroutineScope backgroundScope() {
        return test("backgroundScope").backgroundScope;
    }

    /**
     * Runs the block and its children on the real clock and on {@link Dispatchers#IO}, for real I/O under a timeout.
     * Meanwhile the test's other coroutines can run, but its clock stands still.
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T realTime(Task<T, X> block) throws X {
        notNull(block, "block");
        TestRun test = test("realTime");
        test.scheduler.holdClock();
        try {
            return Scopes.within(
                    CoroutineRunner.checkActive(),
                    CoroutineRunner.currentContext().plus(Dispatchers.IO).in(test.realTime),
                    block);
        } finally {
            test.scheduler.releaseClock();
        }
    }

    /** As {@link #realTime(Task)}, with no result. */
    @Waits
    public static <X extends Exception> void realTime(Action<X> block) throws X {
        notNull(block, "block");
        realTime(() -> {
            block.run();
            return true;
        });
    }

    private static void checkTest(Duration limit, Action<?> body) {
        notNull(body, "body");
        if (!notNull(limit, "limit").isPositive()) {
            throw new IllegalArgumentException("limit must be more than zero, but was " + limit);
        }
        if (Environment.current() instanceof TestEnvironment) {
            throw new IllegalStateException("runTest cannot be nested: this code is in a test already, with its own "
                    + "clock. Call the body directly, or use coroutineScope");
        }
    }

    private static TestRun test(String function) {
        if (Environment.current() instanceof TestEnvironment environment) {
            return environment.test;
        }
        throw new IllegalStateException(
                function + " was called outside runTest. Call it in the body of a test, or in one of its coroutines");
    }

    private static Scheduler scheduler(String function) {
        TestRun test = test(function);
        if (!(CoroutineRunner.currentContext().environment() instanceof TestEnvironment.Virtual)) {
            throw new IllegalStateException(function
                    + " cannot be called in realTime or a completion handler. Call it in the body of the test");
        }
        return test.scheduler;
    }
}
