package dev.weft.bench;

import java.time.Duration;
import java.util.function.DoubleConsumer;

/** What some work took: the time that passed, and the processor time of all threads of a process. */
public record Cost(double wallNanos, double processorNanos) {
    /** Work that is timed. */
    @FunctionalInterface
    public interface Work {
        void run() throws Exception;
    }

    /** Runs from its creation. The system counts processor time in steps, of 10 ms on Linux. */
    public static final class Stopwatch {
        private final ProcessHandle process;
        private final long processorAtStart;
        private final long start;

        public Stopwatch() {
            this(ProcessHandle.current());
        }

        public Stopwatch(ProcessHandle process) {
            this.process = process;
            processorAtStart = processorNanos();
            start = System.nanoTime();
        }

        public Cost read() {
            return new Cost((double) (System.nanoTime() - start), (double) (processorNanos() - processorAtStart));
        }

        private long processorNanos() {
            return process.info().totalCpuDuration().orElseThrow().toNanos();
        }
    }

    public static Cost of(Work work) throws Exception {
        var stopwatch = new Stopwatch();
        work.run();
        return stopwatch.read();
    }

    /** The mean of the runs that fill {@code time}. There is at least one. */
    public static Cost ofRepeated(Duration time, Work work) throws Exception {
        var stopwatch = new Stopwatch();
        long end = System.nanoTime() + time.toNanos();
        int runs = 0;
        do {
            work.run();
            runs++;
        } while (System.nanoTime() - end < 0);
        return stopwatch.read().per(runs);
    }

    /** The same, after as long a warm-up. */
    public static Cost ofWarm(Duration time, Work work) throws Exception {
        var _ = ofRepeated(time, work);
        return ofRepeated(time, work);
    }

    public Cost per(long operations) {
        if (operations == 0) {
            throw new IllegalStateException("Nothing was done in the measured time");
        }
        return new Cost(wallNanos / operations, processorNanos / operations);
    }

    /** Reports the wall time, then the processor time. */
    public void report(Unit unit, DoubleConsumer report) {
        report.accept(unit.fromNanos(wallNanos));
        report.accept(unit.fromNanos(processorNanos));
    }
}
