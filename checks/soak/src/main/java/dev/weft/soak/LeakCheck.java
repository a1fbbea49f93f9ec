package dev.weft.soak;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks between cycles that the rounds have left nothing behind. The first check sets the level to stay at. */
final class LeakCheck {
    /** Room for what is bounded but comes and goes, such as the stacks of idle workers. */
    private static final long HEAP_SLACK = 8 << 20;

    private static final int THREAD_SLACK = 8;
    private static final Duration TICK = Duration.ofMillis(250);

    private final Queue<WeakReference<Replayable>> finished = new ConcurrentLinkedQueue<>();
    private final SharedFixtures fixtures;
    private final Duration patience;

    /** Carriers start on demand, and the JDK's scheduler serves the virtual callers even with the flag. */
    private final int threadLimit =
            threads() + Setup.current().carriers() + Runtime.getRuntime().availableProcessors() + THREAD_SLACK;

    private long heapLimit = Long.MAX_VALUE;

    LeakCheck(SharedFixtures fixtures, Duration patience) {
        this.fixtures = fixtures;
        this.patience = patience;
    }

    void expectCollected(Replayable round) {
        finished.add(new WeakReference<>(round));
    }

    /** Threads take a moment to let go and to end, so a complaint counts only if it lasts. */
    void check() {
        String complaint = complaint();
        for (long ticks = patience.dividedBy(TICK); complaint != null && ticks > 0; ticks--) {
            LockSupport.parkNanos(TICK.toNanos());
            complaint = complaint();
        }
        if (complaint != null) {
            Violation.report(complaint);
        } else if (heapLimit == Long.MAX_VALUE) {
            heapLimit = heap() + HEAP_SLACK;
        }
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "heap %.1f MB, %d threads", heap() / 1e6, threads());
    }

    private @Nullable String complaint() {
        long heap = heap();
        finished.removeIf(round -> round.refersTo(null));
        if (!fixtures.isAtRest()) {
            return "the common scope, mutex or flows still count a round that has ended";
        }
        if (!finished.isEmpty()) {
            return finished.size() + " rounds that have ended are still reachable, such as " + someSeeds();
        }
        if (heap > heapLimit) {
            return "the heap has grown from " + (heapLimit - HEAP_SLACK) + " to " + heap + " bytes";
        }
        return threads() > threadLimit
                ? threads() + " threads are alive, and " + threadLimit + " would be plenty"
                : null;
    }

    private List<Long> someSeeds() {
        return finished.stream()
                .flatMap(round -> Stream.ofNullable(round.get()))
                .map(Replayable::seed)
                .limit(3)
                .toList();
    }

    /** What is in use after a full collection. */
    private static long heap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static int threads() {
        return ManagementFactory.getThreadMXBean().getThreadCount();
    }
}
