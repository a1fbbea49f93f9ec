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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs coroutines one at a time, in a fixed order, on a clock that skips delays. Import these methods statically.
 *
 * <p>The code under test needs no injected dispatchers. Whatever is launched from the test follows its clock and order,
 * on any dispatcher and in any scope, and tests that run in parallel do not touch each other. The clock moves only when
 * no coroutine of the test can run; one inside a blocking JDK call counts as running. Only if it stays in a lock, a
 * latch or a queue of the JDK for two seconds do the others go on, so that they can release it.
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
        TestRun.inOrder().run(limit, new BlockingWatch(limit), body);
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
        var watch = new BlockingWatch(limit);
        for (long seed = 1; seed <= runs; seed++) {
            String message = "Failed with seed " + seed + "; replaySchedule(" + seed + ", body) runs it again";
            explore(TestRun.shuffled(seed), limit, watch, body, () -> message);
        }
    }

    private static void explore(
            TestRun test, Duration limit, BlockingWatch watch, Action<?> body, Supplier<String> whichRun) {
        try {
            test.run(limit, watch, body);
        } catch (Throwable failure) {
            if (failure instanceof CancellationException interruption
                    && Thread.currentThread().isInterrupted()) {
                throw interruption;
            }
            throw new AssertionError(whichRun.get() + ": " + failure, failure);
        }
    }

    /** As {@link #runTest(Action)}, in exactly the order that {@link #exploreSchedules} gave this seed. */
    public static <X extends Exception> void replaySchedule(long seed, Action<X> body) throws X {
        replaySchedule(DEFAULT_LIMIT, seed, body);
    }

    /** As {@link #replaySchedule(long, Action)}, with another limit of real time. */
    public static <X extends Exception> void replaySchedule(Duration limit, long seed, Action<X> body) throws X {
        checkTest(limit, body);
        TestRun.shuffled(seed).run(limit, new BlockingWatch(limit), body);
    }

    /**
     * Runs the test once undisturbed, and then once for each wait that its {@link #cancelSomewhere} block reached, those of
     * its children included. In each of those runs the block is cancelled at that wait. The body must set up its own state
     * each time, and do the same each time. Waits inside {@link #realTime} are left out.
     *
     * {@snippet :
     * exploreCancellations(() -> {
     *     var pool = new Pool();
     *     cancelSomewhere(() -> pool.query("select 1"));
     *     assertEquals(0, pool.borrowed());
     * });
     * }
     *
     * @throws AssertionError at the first run that fails, with the wait's file and line in the message and the failure as
     *     the cause
     * @throws IllegalStateException if the body never calls {@code cancelSomewhere}
     */
    public static void exploreCancellations(Action<?> body) {
        checkTest(DEFAULT_LIMIT, body);
        var watch = new BlockingWatch(DEFAULT_LIMIT);
        CancellationPoints undisturbed = runUndisturbed(watch, body);
        for (int wait = 1; wait <= undisturbed.waits(); wait++) {
            CancellationPoints points = undisturbed.cancellingAt(wait);
            String replay = ", wait %s of %s; replayCancellation(%1$s, body) runs it again"
                    .formatted(wait, undisturbed.waits());
            explore(
                    TestRun.with(points),
                    DEFAULT_LIMIT,
                    watch,
                    body,
                    () -> "Failed when cancelled at " + points.place() + replay);
        }
    }

    /**
     * Repeats one run of {@link #exploreCancellations}, and throws its failure as {@link #runTest(Action)} would. An
     * undisturbed run comes first, to number the waits.
     *
     * @throws IllegalArgumentException if that run has no such wait
     */
    public static <X extends Exception> void replayCancellation(int wait, Action<X> body) throws X {
        checkTest(DEFAULT_LIMIT, body);
        Arguments.atLeast(1, wait, "wait");
        var watch = new BlockingWatch(DEFAULT_LIMIT);
        CancellationPoints undisturbed = runUndisturbed(watch, body);
        if (wait > undisturbed.waits()) {
            throw new IllegalArgumentException("wait is " + wait + ", but the block reaches only " + undisturbed.waits()
                    + ". Run exploreCancellations again for the present number");
        }
        TestRun.with(undisturbed.cancellingAt(wait)).run(DEFAULT_LIMIT, watch, body);
    }

    private static CancellationPoints runUndisturbed(BlockingWatch watch, Action<?> body) {
        var points = CancellationPoints.undisturbed();
        explore(TestRun.with(points), DEFAULT_LIMIT, watch, body, () -> "Failed with no cancellation");
        if (!points.hasEnteredBlock()) {
            throw new IllegalStateException("The body never called cancelSomewhere, so there is nothing to cancel. "
                    + "Put the code under test in cancelSomewhere(() -> ...)");
        }
        return points;
    }

    /**
     * Runs the block as a scope, which {@link #exploreCancellations} cancels at this run's wait. Returns after its cleanup,
     * with whether it was cancelled. A failure of the block or of its cleanup is thrown.
     *
     * @throws IllegalStateException outside {@code exploreCancellations} and {@link #replayCancellation}
     */
    @Waits
    public static <X extends Exception> boolean cancelSomewhere(Action<X> block) throws X {
        notNull(block, "block");
        if (Environment.current() instanceof TestEnvironment environment
                && environment.test.cancellationPoints instanceof CancellationPoints points) {
            return points.run(block);
        }
        CoroutineRunner.checkActive();
        throw new IllegalStateException("cancelSomewhere was called outside exploreCancellations, so nothing would "
                + "cancel its block. Run the test with exploreCancellations in place of runTest");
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
