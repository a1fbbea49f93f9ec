package dev.weft.swing.internal;

import dev.weft.internal.engine.AwtShutdown;
import dev.weft.internal.engine.Workers;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Daemons;
import java.util.Arrays;

/**
 * Keeps the event thread while coroutines are suspended on it, since they can resume on no other.
 *
 * <p>That thread would keep the JVM alive in turn, so it is kept only while some thread of the program does that
 * anyway. Closing the last window then ends the program, whatever is still suspended.
 */
final class KeepAlive extends Timer {
    /** Well below the second after which AWT gives up its thread. */
    private static final long LOOK_NANOS = 300_000_000;

    private int coroutines;
    private boolean watching;
    private boolean keeping;

    synchronized void coroutineBegan() {
        coroutines++;
        if (!watching) {
            watching = true;
            keep(true);
            lookLater();
        }
    }

    synchronized void coroutineEnded() {
        coroutines--;
    }

    private void lookLater() {
        SystemClock.INSTANCE.schedule(this, SystemClock.INSTANCE.deadlineAfter(LOOK_NANOS));
    }

    @Override
    public void fire() {
        Workers.execute(() -> look(isProgramRunning()));
    }

    private synchronized void look(boolean programRunning) {
        watching = coroutines > 0;
        keep(watching && programRunning);
        if (watching) {
            lookLater();
        }
    }

    private void keep(boolean wanted) {
        if (keeping != wanted) {
            keeping = wanted;
            AwtShutdown.prevent(wanted);
        }
    }

    private static boolean isProgramRunning() {
        ThreadGroup root = Daemons.rootGroup();
        var threads = new Thread[root.activeCount() * 2];
        return Arrays.stream(threads, 0, root.enumerate(threads))
                .anyMatch(thread -> !thread.isDaemon()
                        && !thread.getName().startsWith("AWT-")
                        && !thread.getName().equals("DestroyJavaVM"));
    }
}
