package dev.weft.internal.kernel.scope;

import dev.weft.TimedOutException;
import dev.weft.internal.engine.HookThreads;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.RunningChildren;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Durations;
import dev.weft.internal.util.FlightEvents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The job of a {@code withTimeout}. {@link TimeoutRule} says when it returns its body's result. */
@SuppressWarnings("ReferenceEquality")
class TimedScope extends Scope {
    private static final String REASON = "a timeout expired";

    /** Thousands of children may have been retrying, and their failures are much alike. */
    private static final int MAX_RETRIED = 10;

    /** A timeout that has not returned so soon after it expired is recorded without its caller. */
    private static final long RETURN_NANOS = 100_000_000;

    final Duration limit;

    /** Whether to return {@code null} in place of throwing. */
    final boolean quiet;

    private final Timer timer = new Timer() {
        @Override
        public void fire() {
            expire();
        }
    };

    private volatile boolean expired;

    /** Guarded by the lock. */
    private boolean recorded;

    /** Written before {@link #expired}. */
    private String stillRunning = "";

    /** The earliest deadline of this timeout and those around it on the same clock. Set before the body begins. */
    private long earliest = Long.MAX_VALUE;

    /** The nearest timeout around it on another clock. */
    private @Nullable TimedScope onOtherClock;

    /** The failures that this timeout's interrupts may have caused. Guarded by the lock. */
    private List<Throwable> suppressed = List.of();

    /** The last failure of each retry that it has ended. Guarded by the lock. */
    private List<Throwable> retried = List.of();

    TimedScope(@Nullable JobNode parent, Context context, int traits, Duration limit, boolean quiet) {
        super(parent, context, traits | TIMED | KEEPS_RESULT);
        this.limit = limit;
        this.quiet = quiet;
    }

    @Override
    void open(CoroutineRunner runner) {
        Clock clock = context().clock();
        long deadline = clock.deadlineAfter(Arguments.nanos(limit, "timeout"));
        if (deadline == Long.MAX_VALUE) {
            return;
        }
        if (timeout() instanceof TimedScope outer && outer.context().clock() == clock) {
            earliest = Math.min(deadline, outer.earliest);
            onOtherClock = outer.onOtherClock;
        } else {
            earliest = deadline;
            onOtherClock = (TimedScope) timeout();
        }
        setTimeout(this);
        clock.schedule(timer, deadline);
    }

    @Override
    final void close(CoroutineRunner runner) {
        if (timeout() == this) {
            context().clock().cancel(timer);
        }
    }

    final void expire() {
        if (!isCancelled()) {
            stillRunning = RunningChildren.describe(this);
            expired = true;
            cancel(REASON);
            if (FlightEvents.mayBeRecorded()) {
                recordUnlessItReturns();
            }
        }
    }

    /** The caller's own event has its stack. But a caller that is stuck is the one that a recording must show. */
    private void recordUnlessItReturns() {
        var late = new Timer() {
            @Override
            public void fire() {
                if (!isCompleted()) {
                    HookThreads.execute(TimedScope.this::record); // the recorder takes locks
                }
            }
        };
        SystemClock.INSTANCE.schedule(late, SystemClock.INSTANCE.deadlineAfter(RETURN_NANOS));
    }

    final boolean hasExpired() {
        return expired;
    }

    /** The time until the earliest timeout that can cancel the job. */
    static Optional<Duration> timeLeft(JobNode job) {
        long least = Long.MAX_VALUE;
        for (TimedScope timed = (TimedScope) job.timeout(); timed != null; timed = timed.onOtherClock) {
            least = Math.min(least, timed.earliest - timed.context().clock().now());
        }
        return least == Long.MAX_VALUE ? Optional.empty() : Optional.of(Duration.ofNanos(Math.max(0, least)));
    }

    /** The innermost timeout that has cancelled the job; {@code null} if something else did that, or nothing. */
    static @Nullable TimedScope thatCancelled(@Nullable JobNode job) {
        if (job == null || !job.isCancelled() || !job.reason().equals(REASON)) {
            return null;
        }
        for (JobNode above = job; above != null; above = above.cancellingParent()) {
            if (above instanceof TimedScope timed && timed.expired) {
                return timed;
            }
        }
        return null;
    }

    /** Gives the failure to the timeout that cancelled the job. Returns false if something else did that. */
    static boolean suppress(@Nullable JobNode job, Throwable failure) {
        TimedScope timed = thatCancelled(job);
        if (timed != null) {
            timed.lock();
            try {
                timed.suppressed = with(timed.suppressed, failure);
            } finally {
                timed.unlock();
            }
        }
        return timed != null;
    }

    /** Gives the failure that the job was retrying to each timeout that has cancelled it. */
    static void noteRetried(JobNode job, Throwable failure) {
        for (TimedScope timed = thatCancelled(job); timed != null; timed = thatCancelled(timed.cancellingParent())) {
            timed.lock();
            try {
                timed.retried = timed.retried.size() < MAX_RETRIED ? with(timed.retried, failure) : timed.retried;
            } finally {
                timed.unlock();
            }
        }
    }

    private static List<Throwable> with(List<Throwable> failures, Throwable another) {
        List<Throwable> all = failures.isEmpty() ? new ArrayList<>() : failures;
        all.add(another);
        return all;
    }

    // The rest is for a timeout that is complete.

    /** Adds the failures that it has been given to what comes out of it. */
    final <E extends Throwable> E withSuppressed(E outcome) {
        var all = new Failure(outcome);
        suppressed.forEach(all::attach);
        return outcome;
    }

    /** Gives those failures to a timeout further out or to the handler, as nothing comes out that could carry them. */
    final void passSuppressedOn() {
        for (Throwable failure : suppressed) {
            if (!suppress(parent(), failure)) {
                Failures.report(this, failure);
            }
        }
    }

    /** What it throws if it has expired. */
    final TimedOutException timedOut() {
        var timedOut =
                new TimedOutException(message() + (stillRunning.isEmpty() ? "" : "; still running: " + stillRunning));
        retried.forEach(new Failure(timedOut)::attach);
        return withSuppressed(timedOut);
    }

    /** Notes the timeout on the failure that comes out in its place, and loses none of those that it has been given. */
    final void keepUnder(Throwable failure) {
        if (!new Failure(failure).attach(timedOut())) {
            passSuppressedOn();
        }
    }

    /** Tells the flight recorder that it has expired, unless that has been done. */
    final void record() {
        lock();
        boolean first = !recorded;
        recorded = true;
        unlock();
        if (first && FlightEvents.mayBeRecorded()) {
            FlightEvents.Timeout.record(name(), limit, stillRunning);
        }
    }

    String message() {
        return message(limit);
    }

    static String message(Duration limit) {
        return "Timed out after " + Durations.format(limit);
    }
}
