package dev.weft.test;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import dev.weft.internal.util.Stacks;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Notices a coroutine that holds up its test in a lock, a latch or a queue of the JDK, and lets the others go on.
 *
 * <p>Nothing tells whether another coroutine or a thread outside the test is going to release it. In the second case the
 * test must keep its order and its clock. So the first such wait gets time to end by itself. A test that has outlasted that
 * is known to be of the first kind, and its later waits get none. The thread that called the test uses this, through all its runs.
 */
@SuppressWarnings("ReferenceEquality")
final class BlockingWatch {
    private static final long FIRST_PATIENCE_NANOS = 2_000_000_000;
    private static final long INTERRUPT_PATIENCE_NANOS = 500_000_000;
    private static final long SLOW_LOOK_NANOS = 50_000_000;
    private static final long QUICK_LOOK_NANOS = 500_000;

    /** Not futures, sleeps or I/O: those are for the world outside. */
    private static final Pattern BETWEEN_THREADS = Pattern.compile("java\\.util\\.concurrent\\."
            + "(locks\\.(?!LockSupport).*|\\w*(Latch|Queue|Deque|Semaphore|Barrier|Phaser|Exchanger)\\..*)");

    private long patience;
    private @Nullable Lease seen;
    private @Nullable Thread seenBlocked;
    private long blockedSince;

    BlockingWatch(Duration limit) {
        patience = limit.toSeconds() < 8 ? limit.toNanos() / 4 : FIRST_PATIENCE_NANOS;
    }

    long nanosUntilNextLook() {
        return patience == 0 ? QUICK_LOOK_NANOS : SLOW_LOOK_NANOS;
    }

    void look(TestRun test) {
        Lease holder = test.scheduler.holder();
        JobView blocked = holder != null && holder == seen ? findBlocked(test) : null;
        Thread thread = blocked == null ? null : blocked.thread();
        seen = holder;
        if (thread != seenBlocked) {
            seenBlocked = thread;
            blockedSince = System.nanoTime();
        }
        if (holder != null
                && blocked != null
                && thread != null
                && System.nanoTime() - blockedSince
                        >= (holder.awaitsInterrupt() ? INTERRUPT_PATIENCE_NANOS : patience)) {
            patience = 0;
            seenBlocked = null;
            test.scheduler.setAside(holder, blocked.job(), thread);
        }
    }

    /** All others in virtual time are suspended, or set aside. So one that is blocked is the one with the turn. */
    private static @Nullable JobView findBlocked(TestRun test) {
        var pending = new ArrayDeque<Job>(test.roots());
        while (pending.poll() instanceof JobNode job) {
            var view = new JobView(job);
            if (view.isInnermostBody()
                    && view.currentWait() == null
                    && job.context().environment() instanceof TestEnvironment.Virtual
                    && view.thread() instanceof Thread thread
                    && Lease.isParkedInTheJdk(thread)
                    && !test.scheduler.isAside(thread)
                    && waitsForAnotherThread(List.of(thread.getStackTrace()))) {
                return view;
            }
            pending.addAll(job.children());
        }
        return null;
    }

    private static boolean waitsForAnotherThread(List<StackTraceElement> frames) {
        return !frames.isEmpty()
                && BETWEEN_THREADS.matcher(Stacks.innermostCall(frames)).matches();
    }
}
