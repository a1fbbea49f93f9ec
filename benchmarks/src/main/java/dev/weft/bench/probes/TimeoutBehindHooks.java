package dev.weft.bench.probes;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.onCancel;
import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.Action;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;

/** How late an unrelated timeout ends while a burst of others expires, with slow hooks or without. */
public final class TimeoutBehindHooks implements Probe {
    private static final int COROUTINES = 100_000;
    private static final Duration HOOK = Duration.ofMillis(100);
    private static final Duration UNRELATED_TIMEOUT = Duration.ofMillis(10);

    /** Time for all the coroutines to begin, before their timeouts expire together. */
    private static final Duration LEAD = Duration.ofSeconds(3);

    /** Each sample has a thread of its own for a while, so that a late one does not put off the next. */
    private static final int SAMPLERS = 50;

    private static final Duration SAMPLE_SPACING = Duration.ofMillis(5);

    /** In milliseconds. */
    private record Lateness(double first, double worst) {}

    /** One kind of burst, and what has been measured behind it. */
    private record Burst(Action<Exception> block, Samples means, Samples worsts) {
        Burst(Action<Exception> block) {
            this(block, new Samples(), new Samples());
        }

        void measure() throws Exception {
            List<Lateness> all = sampleDuringBurst(COROUTINES, block);
            means.add(all.stream().mapToDouble(Lateness::first).average().orElseThrow());
            worsts.add(all.stream().mapToDouble(Lateness::worst).max().orElseThrow());
        }
    }

    @Override
    public List<Line> lines() {
        var lines = new ArrayList<Line>();
        for (String figure : List.of("Mean", "Worst")) {
            String title = figure + " lateness of a 10 ms timeout behind 100,000 ";
            var noLater = new Target.AtMostTimes(1, title + "plain timeouts", "that behind plain timeouts");
            lines.add(new Line(Group.TIMEOUTS, title + "plain timeouts", Unit.MILLIS));
            lines.add(new Line(Group.TIMEOUTS, title + "hooks of 100 ms", Unit.MILLIS, noLater));
        }
        return lines;
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public String heap() {
        return "2g";
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        var plain = new Burst(TimeoutBehindHooks::sleepUntilInterrupted);
        var hooked = new Burst(TimeoutBehindHooks::waitForHook);
        var _ = sampleDuringBurst(COROUTINES / 10, plain.block);
        var _ = sampleDuringBurst(COROUTINES / 10, hooked.block);
        for (int round = 0; round < (quick ? 1 : 5); round++) {
            plain.measure();
            hooked.measure();
        }
        List.of(plain.means, hooked.means, plain.worsts, hooked.worsts).forEach(all -> report.accept(all.median()));
    }

    /** Returns what each sampler saw. */
    private static List<Lateness> sampleDuringBurst(int coroutines, Action<Exception> block) throws Exception {
        System.gc();
        long expiry = System.nanoTime() + LEAD.toNanos();
        var over = new AtomicBoolean();
        var samplers = new ArrayList<Future<Lateness>>();
        try (var threads = Executors.newFixedThreadPool(SAMPLERS)) {
            for (int i = 1; i <= SAMPLERS; i++) {
                long firstStart = expiry - UNRELATED_TIMEOUT.toNanos() + i * SAMPLE_SPACING.toNanos();
                samplers.add(threads.submit(() -> sample(firstStart, over)));
            }
            try {
                timeOutTogether(coroutines, expiry, block);
            } finally {
                over.set(true);
            }
        }
        var seen = new ArrayList<Lateness>();
        for (Future<Lateness> sampler : samplers) {
            seen.add(sampler.get());
        }
        return seen;
    }

    private static void timeOutTogether(int coroutines, long expiry, Action<Exception> block) {
        var begun = new AtomicInteger();
        coroutineScope(() -> {
            for (int i = 0; i < coroutines; i++) {
                launch(() -> requireTimeout(until(expiry), () -> {
                    begun.incrementAndGet();
                    block.run();
                }));
            }
        });
        if (begun.get() != coroutines) {
            throw new IllegalStateException("Only " + begun + " of " + coroutines + " coroutines began in time");
        }
    }

    private static Lateness sample(long firstStart, AtomicBoolean over) throws Exception {
        long period = SAMPLERS * SAMPLE_SPACING.toNanos();
        double first = millisLate(firstStart);
        double worst = first;
        for (long start = firstStart + period; !over.get(); start += period) {
            worst = Math.max(worst, millisLate(start));
        }
        return new Lateness(first, worst);
    }

    private static double millisLate(long plannedStart) throws Exception {
        Thread.sleep(until(plannedStart));
        long start = System.nanoTime();
        requireTimeout(UNRELATED_TIMEOUT, TimeoutBehindHooks::sleepUntilInterrupted);
        return (System.nanoTime() - start - UNRELATED_TIMEOUT.toNanos()) / 1e6;
    }

    private static void requireTimeout(Duration timeout, Action<Exception> block) throws Exception {
        Boolean result = withTimeoutOrNull(timeout, () -> {
            block.run();
            return true;
        });
        if (result != null) {
            throw new IllegalStateException("A block that only its timeout can end gave a result");
        }
    }

    private static void sleepUntilInterrupted() throws InterruptedException {
        Thread.sleep(Duration.ofHours(1));
    }

    private static void waitForHook() {
        var call = new CompletableFuture<Boolean>();
        Action<InterruptedException> abort = () -> {
            Thread.sleep(HOOK);
            call.complete(true);
        };
        var _ = onCancel(abort, () -> {
            return call.join();
        });
    }

    private static Duration until(long nanoTime) {
        return Duration.ofNanos(nanoTime - System.nanoTime());
    }
}
