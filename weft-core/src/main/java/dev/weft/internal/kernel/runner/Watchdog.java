package dev.weft.internal.kernel.runner;

import dev.weft.internal.engine.HookThreads;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Durations;
import dev.weft.internal.util.Stacks;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Logs a body that still runs some seconds after its cancellation, once, with its stack.
 *
 * <p>Nearly every body ends at once. So they queue for a first look, which this timer takes, and only those that are
 * left get a timer of their own. An idle program then has none.
 */
final class Watchdog extends Timer {
    private static final String PROPERTY = "weft.watchdog";
    private static final long DEFAULT_NANOS = 5_000_000_000L;
    private static final long PATIENCE_NANOS = patience(System.getProperty(PROPERTY));
    private static final long FIRST_LOOK_NANOS = 40_000_000;

    /** After so many first looks, the timers that are due get their turn. */
    private static final int BATCH = 1024;

    private static final int REPORTS_A_MINUTE = 10;
    private static final long MINUTE_NANOS = 60_000_000_000L;
    private static final SystemClock CLOCK = SystemClock.INSTANCE;
    private static final Watchdog INSTANCE = new Watchdog();

    private final Queue<Watch> fresh = new ConcurrentLinkedQueue<>();

    /** A watcher queues and then reads this; the timer clears it and then reads the queue. */
    private final AtomicBoolean scheduled = new AtomicBoolean();

    // Only the timer thread touches these.
    private long minuteEnds;
    private int reports;

    private Watchdog() {}

    /** Called whenever a cancellation is delivered to the job's body, as it is again after a {@code nonCancellable}. */
    static void watch(RunnableJob job) {
        if (PATIENCE_NANOS > 0 && !job.watched) {
            job.watched = true;
            INSTANCE.fresh.add(new Watch(job, CLOCK.now()));
            INSTANCE.scheduleFirstLook();
        }
    }

    private void scheduleFirstLook() {
        if (!scheduled.get() && fresh.peek() instanceof Watch oldest && !scheduled.getAndSet(true)) {
            CLOCK.schedule(this, Math.max(oldest.since + FIRST_LOOK_NANOS, CLOCK.now() + 1));
        }
    }

    @Override
    public void fire() {
        long now = CLOCK.now();
        int looks = 0;
        while (looks++ < BATCH && fresh.peek() instanceof Watch watch && now - watch.since >= FIRST_LOOK_NANOS) {
            fresh.remove();
            if (watch.runningJob() != null) {
                CLOCK.schedule(
                        new LastLook(watch), CLOCK.deadlineAfter(Math.max(1, PATIENCE_NANOS - (now - watch.since))));
            }
        }
        if (looks < BATCH && !fresh.isEmpty()) {
            CLOCK.schedule(this, now + FIRST_LOOK_NANOS); // for all that have come by then, and not for each
        } else {
            scheduled.set(false);
            scheduleFirstLook();
        }
    }

    private void report(RunnableJob job) {
        long now = CLOCK.now();
        if (now >= minuteEnds) {
            minuteEnds = now + MINUTE_NANOS;
            reports = 0;
        }
        if (reports < REPORTS_A_MINUTE) {
            boolean last = ++reports == REPORTS_A_MINUTE;
            HookThreads.execute(() -> log(job, last)); // a logger is user code, and every carrier may be stuck
        }
    }

    private static void log(RunnableJob job, boolean last) {
        CoroutineRunner runner = CoroutineRunner.of(job);
        List<StackTraceElement> frames = runner == null ? List.of() : runner.stackTrace();
        if (frames.isEmpty() || job.is(JobNode.BODY_DONE)) {
            return;
        }
        var message = new StringBuilder(job.label())
                .append(" still runs ")
                .append(Durations.format(Duration.ofNanos(PATIENCE_NANOS)))
                .append(" after it was told to stop because ")
                .append(job.reason())
                .append(", and its scope cannot end before it does. It is ")
                .append(Stacks.isSuspended(frames) ? "waiting for a turn" : "in " + Stacks.innermostCall(frames))
                .append(last ? ". No more such jobs are logged in this minute; a dump shows them all." : ".");
        for (StackTraceElement frame : Stacks.tidy(frames)) {
            message.append(System.lineSeparator()).append("\tat ").append(frame);
        }
        warn(message.toString());
    }

    private static void warn(String message) {
        System.getLogger("dev.weft").log(System.Logger.Level.WARNING, message);
    }

    /** A bad value must not keep cancellation from working, so it is only logged. */
    private static long patience(@Nullable String seconds) {
        if (seconds == null || seconds.equals("off")) {
            return seconds == null ? DEFAULT_NANOS : 0;
        }
        if (seconds.matches("\\d+(\\.\\d+)?")) {
            return (long) (Double.parseDouble(seconds) * 1e9);
        }
        HookThreads.execute(() -> System.getLogger("dev.weft")
                .log(
                        System.Logger.Level.WARNING,
                        "-D" + PROPERTY + " must be a number of seconds or off, but was '" + seconds
                                + "'. It stays at 5"));
        return DEFAULT_NANOS;
    }

    private static final class Watch extends WeakReference<RunnableJob> {
        final long since;

        Watch(RunnableJob job, long since) {
            super(job);
            this.since = since;
        }

        @Nullable
        RunnableJob runningJob() {
            return get() instanceof RunnableJob job && !job.is(JobNode.BODY_DONE) ? job : null;
        }
    }

    private static final class LastLook extends Timer {
        private final Watch watch;

        LastLook(Watch watch) {
            this.watch = watch;
        }

        /** A body in a scope function is not the one to blame. That is shielded, or has a watch of its own. */
        @Override
        public void fire() {
            if (watch.runningJob() instanceof RunnableJob job) {
                job.watched = false; // first: the body leaves its scope function, and then reads this
                if (job.inner() == null) {
                    job.watched = true;
                    INSTANCE.report(job);
                }
            }
        }
    }
}
