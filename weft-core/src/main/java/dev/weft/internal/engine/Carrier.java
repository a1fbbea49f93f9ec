package dev.weft.internal.engine;

import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/**
 * What the tuned scheduler keeps for one carrier. Only the carrier, or the thread that is mounted on it, writes the
 * plain fields. The {@link CarrierMonitor} reads the counts, and may see them late.
 */
final class Carrier {
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", Runnable.class);

    /** After this many hand-offs in a row, the tasks in the carrier's queue go first. */
    private static final int MAX_IN_A_ROW = 32;

    final ForkJoinWorkerThread thread;
    final Backlog backlog = new Backlog(Workers.FOR_BACKLOGS);

    /** The worker that runs here as soon as the present one leaves. Whoever takes it out must see that it runs. */
    private volatile @Nullable Runnable next;

    /** Whether it is in {@link #run}. The JDK also mounts workers by itself, and then nobody would look at the next. */
    private boolean running;

    /** Whether a worker that is woken here may stay here. The monitor says so while hand-offs are frequent. */
    private volatile boolean keepsWoken;

    private int progress;
    private int handOffs;

    // What the monitor saw last time.
    private int seenProgress;
    private int seenHandOffs;

    Carrier(ForkJoinWorkerThread thread) {
        this.thread = thread;
    }

    /** Runs a worker until it leaves the carrier, and then each that has been handed the carrier. */
    void run(Runnable first) {
        running = true;
        try {
            Runnable worker = first;
            for (int inARow = 1; worker != null; inARow++) {
                progress++;
                worker.run();
                if (inARow % MAX_IN_A_ROW == 0 && thread.getQueuedTaskCount() > 0) {
                    return;
                }
                worker = takeNext();
            }
        } finally {
            running = false;
            shareNext();
        }
    }

    /** Called by a worker here that has woken another. Returns whether that one should stay here. */
    boolean noteHandOff() {
        handOffs++;
        return keepsWoken;
    }

    /** Called inside {@link #run}. Returns false if another worker is next already. */
    boolean offerNext(Runnable woken) {
        if (next != null) {
            return false;
        }
        next = woken;
        return true;
    }

    /** Lets any carrier have the worker that was to run here next. Any thread may call this. */
    void shareNext() {
        if (takeNext() instanceof Runnable worker) {
            Scheduler.submit(worker);
        }
    }

    private @Nullable Runnable takeNext() {
        return next == null ? null : (Runnable) NEXT.getAndSet(this, (Runnable) null);
    }

    boolean keepsWoken() {
        return keepsWoken;
    }

    boolean hasNext() {
        return next != null;
    }

    boolean isRunningWorker() {
        return running;
    }

    /** Called by a worker that goes on to other work without leaving the carrier. */
    void noteProgress() {
        progress++;
    }

    /** For the monitor: whether a worker has begun anything here since it last asked. */
    boolean hasMoved() {
        int before = seenProgress;
        seenProgress = progress;
        return seenProgress != before;
    }

    /** For the monitor: keeps woken workers here only if there were more hand-offs than this since it last said so. */
    void keepWokenIfMoreThan(long least) {
        int before = seenHandOffs;
        seenHandOffs = handOffs;
        keepsWoken = seenHandOffs - before > least;
        if (!keepsWoken) {
            shareNext();
        }
    }
}
