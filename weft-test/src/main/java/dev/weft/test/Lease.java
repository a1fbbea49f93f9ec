package dev.weft.test;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.test.ReadyQueue.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One grant of a test's turn. The {@link Scheduler}'s lock guards it. */
@SuppressWarnings("ReferenceEquality")
final class Lease implements Turn {
    /** Those that need the same serial dispatcher, and came while its holder was set aside. */
    final List<Entry> behind = new ArrayList<>();

    private final Scheduler scheduler;
    private final Entry entry;
    private @Nullable Blocked blocked;

    /** Whether its holder was set aside, and has got the turn back because it was cancelled. */
    private volatile boolean awaitsInterrupt;

    private record Blocked(JobNode job, boolean wasCancelled, Thread thread) {}

    Lease(Scheduler scheduler, Entry entry) {
        this.scheduler = scheduler;
        this.entry = entry;
    }

    /** Lets its coroutine run. One that was set aside is running already. */
    void grant() {
        if (blocked == null) {
            entry.ready().grant(this);
        }
    }

    @Override
    public void giveBack() {
        scheduler.giveBack(this);
    }

    void blockIn(JobNode job, Thread thread) {
        blocked = new Blocked(job, job.isCancelled(), thread);
        awaitsInterrupt = false;
    }

    boolean isBlockedOn(Thread thread) {
        return blocked != null && blocked.thread == thread;
    }

    /**
     * Whether its holder runs again, or an interrupt is on its way to it. Waking a virtual thread changes its state at
     * once, so the coroutine that has woken it is followed by this one, and the clock does not move in between.
     */
    boolean hasWoken() {
        if (blocked == null) {
            return false;
        }
        awaitsInterrupt = !blocked.wasCancelled && blocked.job.isCancelled();
        return awaitsInterrupt || !isParkedInTheJdk(blocked.thread);
    }

    boolean awaitsInterrupt() {
        return awaitsInterrupt;
    }

    boolean excludes(Entry other) {
        return entry.dispatcher().requested.isSerial() && other.dispatcher().requested == entry.dispatcher().requested;
    }

    static boolean isParkedInTheJdk(Thread thread) {
        Thread.State state = thread.getState();
        return (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING)
                && LockSupport.getBlocker(thread) instanceof Object blocker
                && blocker.getClass().getName().startsWith("java.util.concurrent.");
    }
}
