package dev.weft.bench.probes;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import dev.weft.bench.rows.LaunchAndJoin;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.function.DoubleConsumer;

/** The time and the memory that each coroutine of a crowd costs, in a warm JVM. */
public final class Scale implements Probe {
    private static final List<Integer> SIZES = List.of(10_000, 100_000, 1_000_000);
    private static final Target SMALL = new Target.AtMost(1000, List.of(Row.WEFT));

    private interface Round {
        void run() throws Exception;
    }

    @Override
    public List<Line> lines() {
        var lines = new ArrayList<Line>();
        SIZES.forEach(size -> lines.add(line("Launch and join", size, Unit.NANOS)));
        SIZES.forEach(size -> lines.add(line("Suspend all, then resume", size, Unit.NANOS)));
        SIZES.forEach(size -> lines.add(line("Suspend all with a timeout, then resume", size, Unit.NANOS)));
        SIZES.forEach(size -> lines.add(line("Memory in `delay`", size, Unit.BYTES)));
        return lines;
    }

    private static Line line(String work, int size, Unit unit) {
        var targets = new ArrayList<Target>();
        if (unit == Unit.BYTES && size == SIZES.getLast()) {
            targets.add(SMALL);
        }
        if (unit == Unit.NANOS && SIZES.contains(size / 10)) {
            targets.add(new Target.Scales(title(work, size / 10)));
        }
        return new Line(Group.SCALE, title(work, size), unit, targets);
    }

    private static String title(String work, int size) {
        return String.format(Locale.ROOT, "%s, each of %,d", work, size);
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        Crowds crowds = Crowds.of(contender);
        var time = Duration.ofMillis(quick ? 300 : 2000);
        int few = SIZES.getFirst();
        Duration warmup = Duration.ofMillis(quick ? 1500 : 3000);
        nanosPerRound(warmup, () -> {
            crowds.launchAndJoin(new LaunchAndJoin(few));
            crowds.meet(few, false);
            crowds.meet(few, true);
            crowds.delayAll(few, 1, new CountDownLatch(few)::countDown);
        });
        for (int size : SIZES) {
            var work = new LaunchAndJoin(size);
            report.accept(nanosPerRound(time, () -> crowds.launchAndJoin(work)) / size);
        }
        for (boolean timed : List.of(false, true)) {
            for (int size : SIZES) {
                report.accept(nanosPerRound(time, () -> crowds.meet(size, timed)) / size);
            }
        }
        long before = liveBytes();
        int asleep = 0;
        for (int size : SIZES) {
            putToSleep(crowds, size - asleep);
            asleep = size;
            report.accept((double) (liveBytes() - before) / size);
        }
    }

    /** Repeats the round until the time is up, and returns the mean. */
    private static double nanosPerRound(Duration time, Round round) throws Exception {
        long start = System.nanoTime();
        long elapsed;
        int rounds = 0;
        do {
            round.run();
            rounds++;
            elapsed = System.nanoTime() - start;
        } while (elapsed < time.toNanos());
        return (double) elapsed / rounds;
    }

    /** Leaves so many more coroutines in a delay that outlasts the JVM. */
    private static void putToSleep(Crowds crowds, int count) throws Exception {
        var unstarted = new CountDownLatch(count);
        var run = new FutureTask<>(() -> {
            crowds.delayAll(count, Duration.ofHours(1).toMillis(), unstarted::countDown);
            return count;
        });
        Thread.ofPlatform().daemon().start(run);
        do {
            Thread.sleep(100);
            if (run.isDone()) {
                throw new IllegalStateException(run.get() + " delays of an hour ended early");
            }
        } while (unstarted.getCount() > 0);
        Thread.sleep(100); // The last few are between their start and their delay.
    }

    private static long liveBytes() {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }
}
