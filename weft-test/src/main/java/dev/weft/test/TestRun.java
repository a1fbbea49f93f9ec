package dev.weft.test;

import static dev.weft.Coroutines.coroutineScope;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CoroutineDump;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.TimedOutException;
import dev.weft.internal.dispatch.LimitedDispatcher;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.scope.JobScope;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One run of a test: its body, everything else that it launched, and its verdict. */
final class TestRun {
    /** How long a test that is given up may take over its cleanup, at most. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    /** What is ready when the body ends still runs, but need not be finite. */
    private static final long TURNS_AFTER_BODY = 10_000;

    private static final String REAL_TIME_HINT =
            "A timeout expired on the test's virtual clock, which does not wait for "
                    + "other threads. If one of those completes the future or the callback, put that timeout in realTime";

    final Scheduler scheduler;
    final RandomGenerator random;
    final BaseDispatcher main = new LimitedDispatcher("main", 1);
    final Environment realTime = new TestEnvironment(this);
    final CoroutineScope backgroundScope;

    final @Nullable CancellationPoints cancellationPoints;

    /** Whether a coroutine has depended on a future or a callback, in virtual time. */
    volatile boolean usesCallbacks;

    private final Context context;
    private final CountDownLatch ended = new CountDownLatch(1);

    // Guarded by this.
    /** The body's coroutine and those of free-standing scopes, while they last. */
    private final Set<Job> roots = new LinkedHashSet<>();

    /** The coroutines of the background scope that have failed. Somebody may yet await them. */
    private final List<JobNode> failedInBackground = new ArrayList<>();

    private @Nullable Failure failure;
    private @Nullable Throwable thrownByBody;
    private boolean cancelling;
    private boolean over;

    private TestRun(ReadyQueue order, long seed, @Nullable CancellationPoints cancellationPoints) {
        this.cancellationPoints = cancellationPoints;
        scheduler = new Scheduler(order);
        random = new Random(seed);
        context = Context.ROOT.in(new TestEnvironment.Virtual(this, false));
        backgroundScope = JobScope.supervised(Context.ROOT.in(new TestEnvironment.Virtual(this, true)));
    }

    static TestRun inOrder() {
        return new TestRun(new ReadyQueue.InOrder(), 0, null);
    }

    static TestRun with(CancellationPoints cancellationPoints) {
        return new TestRun(new ReadyQueue.InOrder(), 0, cancellationPoints);
    }

    static TestRun shuffled(long seed) {
        var seeds = new SplittableRandom(seed); // unlike Random, it starts well from small neighbouring seeds
        return new TestRun(new ReadyQueue.Shuffled(seeds.split()), seeds.nextLong(), null);
    }

    /**
     * The body is a coroutine and the calling thread only watches, so that the test can fail on time whatever is stuck.
     */
    <X extends Exception> void run(Duration limit, BlockingWatch watch, Action<X> body) throws X {
        Job root = LaunchedCoroutine.launch(
                null, context.plus(new CoroutineName("test")), Start.LAZY, () -> runBody(body));
        track(root);
        root.start();
        try {
            if (!awaitEnd(Arguments.nanos(limit, "limit"), watch)) {
                realTime.unhandled(stuck(limit));
                ended.await(GRACE.toNanos(), NANOSECONDS);
            }
        } catch (InterruptedException interruption) {
            realTime.unhandled(new CancellationException("The test's thread was interrupted at\n" + dump()));
            Thread.currentThread().interrupt();
        }
        this.<X>conclude();
    }

    private boolean awaitEnd(long nanos, BlockingWatch watch) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
            if (ended.await(Math.min(left, watch.nanosUntilNextLook()), NANOSECONDS)) {
                return true;
            }
            watch.look(this);
        }
        return ended.getCount() == 0;
    }

    private void runBody(Action<?> body) {
        try {
            coroutineScope(body);
        } catch (Throwable thrown) {
            if (!(thrown instanceof CancelledError && isCancelling())) {
                failInBody(thrown);
            }
            return;
        }
        backgroundScope.cancel();
        scheduler.pause(Pause.Until.QUIET, TURNS_AFTER_BODY);
        cancelLeftovers();
    }

    private void failInBody(Throwable thrown) {
        synchronized (this) {
            thrownByBody = failure == null ? thrown : null;
        }
        realTime.unhandled(thrown);
    }

    private AssertionError stuck(Duration limit) {
        return new AssertionError("The test did not end within " + Durations.format(limit)
                + " of real time; its clock shows " + Durations.format(Duration.ofNanos(scheduler.now()))
                + ". Launch what never ends in backgroundScope(), or give runTest a longer limit. Still going:\n"
                + dump());
    }

    private CoroutineDump dump() {
        return CoroutineDump.of(roots().toArray(Job[]::new));
    }

    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // what the body threw is an X, or unchecked
    private <X extends Exception> void conclude() throws X {
        scheduler.holdClock(); // what could not be cancelled must not spin through time for ever
        backgroundScope.cancel();
        Throwable verdict;
        boolean isOfBody;
        List<Throwable> notKept = new ArrayList<>();
        synchronized (this) {
            for (JobNode job : failedInBackground) {
                if (!job.isFailureSeen() && job.failure() instanceof Throwable unseen && !keep(unseen)) {
                    notKept.add(unseen);
                }
            }
            over = true;
            verdict = failure == null ? null : failure.first();
            isOfBody = verdict == thrownByBody;
        }
        notKept.forEach(realTime::unhandled);
        if (verdict != null && usesCallbacks && scheduler.hasTimedOut()) {
            pointToRealTime(verdict);
        }
        if (isOfBody && verdict instanceof Exception own) {
            throw (X) own;
        }
        if (verdict != null) {
            throw Failures.unchecked(verdict);
        }
    }

    /** Such a test passes or fails by the luck of a race. Code in the test has seen the timeout's own message. */
    private static void pointToRealTime(Throwable verdict) {
        if (verdict instanceof TimedOutException timeout) {
            var explained = new TimedOutException(timeout.getMessage() + ". " + REAL_TIME_HINT);
            explained.setStackTrace(timeout.getStackTrace());
            List.of(timeout.getSuppressed()).forEach(explained::addSuppressed);
            throw explained;
        }
        verdict.addSuppressed(new TimedOutException(REAL_TIME_HINT));
    }

    /** Fails the test and cancels all that is in it. Returns false if the failure could not be kept. */
    boolean fail(Throwable thrown) {
        boolean kept;
        synchronized (this) {
            if (over) {
                return false;
            }
            kept = keep(thrown);
        }
        cancelLeftovers();
        return kept;
    }

    private synchronized boolean keep(Throwable thrown) {
        if (failure == null) {
            failure = new Failure(thrown);
            return true;
        }
        return failure.attach(thrown);
    }

    /** Makes the coroutine's failure the test's, unless somebody has been given it by the end. */
    void watchForUnseenFailure(JobNode coroutine) {
        coroutine.invokeOnCompletion(_ -> {
            if (coroutine.failure() instanceof Throwable thrown
                    && !leaveToVerdict(coroutine)
                    && !coroutine.isFailureSeen()) {
                realTime.unhandled(thrown);
            }
        });
    }

    /** Returns false if the test was given up before the coroutine failed. */
    private synchronized boolean leaveToVerdict(JobNode failed) {
        if (!over) {
            failedInBackground.add(failed);
        }
        return !over;
    }

    void track(Job root) {
        boolean late;
        synchronized (this) {
            roots.add(root);
            late = cancelling;
        }
        root.invokeOnCompletion(_ -> untrack(root));
        if (late) {
            root.cancel();
        }
    }

    private synchronized void untrack(Job root) {
        roots.remove(root);
        if (roots.isEmpty()) {
            ended.countDown();
        }
    }

    private void cancelLeftovers() {
        synchronized (this) {
            cancelling = true;
        }
        roots().forEach(Job::cancel);
    }

    synchronized List<Job> roots() {
        return List.copyOf(roots);
    }

    private synchronized boolean isCancelling() {
        return cancelling;
    }

    synchronized boolean isOver() {
        return over;
    }
}
