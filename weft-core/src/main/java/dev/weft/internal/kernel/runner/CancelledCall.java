package dev.weft.internal.kernel.runner;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.ForeignCall;
import dev.weft.ThrowingConsumer;
import dev.weft.internal.engine.ThreadActivity;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Arguments;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;

/** A {@link ForeignCall} whose coroutine is cancelled, and the run of its listener. */
@SuppressWarnings("ReferenceEquality")
public final class CancelledCall implements ForeignCall {
    /** Most calls of a cancelled coroutine are brief cleanup, which is over before it would be worth a thread. */
    private static final long CLEANUP_NANOS = 1_000_000;

    private static final long FIRST_LOOK_NANOS = 100_000;
    private static final long LAST_LOOK_NANOS = 10_000_000;

    private final Thread caller;
    private final boolean interruptible;
    private final CancellationHook hook;
    private final CountDownLatch ended = new CountDownLatch(1);

    /** Taken by whichever comes first: the start of the listener, or the end of the call. */
    private final AtomicBoolean taken = new AtomicBoolean();

    private volatile boolean interrupted;

    CancelledCall(CoroutineRunner runner, JobNode job, ThrowingConsumer<? super ForeignCall, ?> listener) {
        this.caller = runner.thread;
        this.interruptible = runner.mayInterrupt(job);
        this.hook = new CancellationHook(job, caller, () -> listener.accept(this));
    }

    void start() {
        if (Thread.currentThread() != caller) {
            startListener();
            return;
        }
        var timer = new Timer() {
            @Override
            public void fire() {
                startListener();
            }
        };
        SystemClock.INSTANCE.schedule(timer, SystemClock.INSTANCE.deadlineAfter(CLEANUP_NANOS));
    }

    private void startListener() {
        if (!taken.getAndSet(true)) {
            hook.start();
        }
    }

    /** Called by the caller. Afterwards nothing of the listener reaches it. */
    void end() {
        ended.countDown();
        if (taken.getAndSet(true)) {
            hook.awaitEnd();
        }
        if (interrupted) {
            Thread.interrupted();
        }
    }

    @Override
    public boolean awaitEnd(Duration limit) throws InterruptedException {
        return ended.await(Arguments.nanos(limit, "limit"), NANOSECONDS);
    }

    @Override
    public void interruptSafely(Duration patience) throws InterruptedException {
        long patienceNanos = Arguments.nanos(patience, "patience");
        if (!interruptible) {
            ended.await();
        }
        long start = System.nanoTime();
        for (long pause = 0;
                !ended.await(pause, NANOSECONDS);
                pause = Math.clamp(2 * pause, FIRST_LOOK_NANOS, LAST_LOOK_NANOS)) {
            if (System.nanoTime() - start >= patienceNanos || ThreadActivity.of(caller) == ThreadActivity.PARKED) {
                interrupted = true;
                caller.interrupt();
                pause = LAST_LOOK_NANOS; // it may wait again, but first it has to come out of this wait
            }
        }
    }
}
