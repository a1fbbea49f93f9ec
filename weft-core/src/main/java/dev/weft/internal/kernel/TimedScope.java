package dev.weft.internal.kernel;

import dev.weft.TimedOutException;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Durations;
import dev.weft.internal.util.FlightEvents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The job of a {@code withTimeout}. */
final class TimedScope extends Scope {
    private static final String REASON = "a timeout expired";

    private final Duration timeout;

    /** Whether to return {@code null} in place of throwing. */
    final boolean quiet;

    private final Timer timer = new Timer() {
        @Override
        public void fire() {
            expire();
        }
    };

    private volatile boolean expired;

    /** Written before {@link #expired}. */
    private String stillRunning = "";

    /** Set before the body begins. */
    private long deadline = Long.MAX_VALUE;

    /** The failures that this timeout's interrupts have caused. Guarded by the lock. */
    private List<Throwable> suppressed = List.of();

    TimedScope(@Nullable JobNode parent, Context context, Duration timeout, boolean quiet) {
        super(parent, context, 0);
        this.timeout = timeout;
        this.quiet = quiet;
    }

    @Override
    void open(Strand strand) {
        Clock clock = context().clock();
        deadline = clock.deadlineAfter(Arguments.nanos(timeout, "timeout"));
        if (deadline != Long.MAX_VALUE) {
            clock.schedule(timer, deadline);
        }
    }

    @Override
    void close(Strand strand) {
        context().clock().cancel(timer);
    }

    private void expire() {
        if (!isCancelled()) {
            stillRunning = RunningChildren.describe(this);
            expired = true;
            cancel(REASON);
        }
    }

    boolean hasExpired() {
        return expired;
    }

    /** The time until the earliest timeout that can cancel the job. */
    static Optional<Duration> timeLeft(JobNode job) {
        long least = Long.MAX_VALUE;
        for (JobNode above = job; above != null; above = above.cancellingParent()) {
            if (above instanceof TimedScope timed && timed.deadline != Long.MAX_VALUE) {
                least = Math.min(least, timed.deadline - timed.context().clock().now());
            }
        }
        return least == Long.MAX_VALUE ? Optional.empty() : Optional.of(Duration.ofNanos(Math.max(0, least)));
    }

    /** Gives the failure to the timeout that cancelled the job. Returns false if something else did that. */
    static boolean suppress(JobNode job, Throwable failure) {
        if (!job.reason().equals(REASON)) {
            return false;
        }
        for (JobNode above = job; above != null; above = above.cancellingParent()) {
            if (above instanceof TimedScope timed && timed.expired) {
                timed.keep(failure);
                return true;
            }
        }
        return false;
    }

    private void keep(Throwable failure) {
        lock();
        try {
            suppressed = suppressed.isEmpty() ? new ArrayList<>() : suppressed;
            suppressed.add(failure);
        } finally {
            unlock();
        }
    }

    /** Adds the failures that it has been given to what comes out of it, once it is complete. */
    <E extends Throwable> E withSuppressed(E outcome) {
        var all = new Failure(outcome);
        suppressed.forEach(all::attach);
        return outcome;
    }

    /** What it throws once it has expired and is complete. */
    TimedOutException timedOut() {
        return withSuppressed(
                stillRunning.isEmpty()
                        ? failure(timeout)
                        : new TimedOutException(message(timeout) + "; still running: " + stillRunning));
    }

    /** Notes the timeout on the failure that comes out in its place, and loses none of those that it has been given. */
    void keepUnder(Throwable failure) {
        if (!new Failure(failure).attach(timedOut())) {
            suppressed.forEach(other -> Failures.report(this, other));
        }
    }

    /** Tells the flight recorder that it has expired. */
    void record() {
        if (FlightEvents.mayBeRecorded()) {
            FlightEvents.Timeout.record(name(), timeout, stillRunning);
        }
    }

    static TimedOutException failure(Duration timeout) {
        return new TimedOutException(message(timeout));
    }

    private static String message(Duration timeout) {
        return "Timed out after " + Durations.format(timeout);
    }
}
