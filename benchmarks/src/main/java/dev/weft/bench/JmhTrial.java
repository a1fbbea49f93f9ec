package dev.weft.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One method of a {@link Row} class, measured by JMH. If it fills several rows, its work is the same in all. */
record JmhTrial(Family family, List<Map<String, String>> rows, String contender) implements Trial {
    /** What a fork may take beyond its planned iterations. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    @Override
    public String name() {
        return family.name();
    }

    @Override
    public List<Line> lines() {
        return rows.stream().map(family::line).toList();
    }

    @Override
    public List<Cell> run(Options options) {
        var given = options.jmh();
        int forks = given.getForkCount().orElse(1);
        int warmups = given.getWarmupIterations().orElse(2);
        int iterations = given.getMeasurementIterations().orElse(3);
        TimeValue warmup = given.getWarmupTime().orElse(TimeValue.milliseconds(options.quick() ? 450 : 1000));
        TimeValue iteration = given.getMeasurementTime().orElse(TimeValue.milliseconds(options.quick() ? 220 : 1000));
        var jvmArgs = new ArrayList<>(Contenders.jvmArgs(contender, "1g"));
        jvmArgs.addAll(options.jvmOptionsOf(contender));
        var jmh = new OptionsBuilder()
                .parent(given)
                .include("^" + Pattern.quote(family.className() + "." + Contenders.method(contender)) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(family.row().unit() == Unit.MILLIS ? TimeUnit.MILLISECONDS : TimeUnit.NANOSECONDS)
                .forks(forks)
                .warmupIterations(warmups)
                .warmupTime(warmup)
                .measurementIterations(iterations)
                .measurementTime(iteration)
                .jvmArgs(jvmArgs.toArray(String[]::new))
                .shouldFailOnError(true);
        rows.getFirst().forEach(jmh::param);
        // Profilers report through JMH's log.
        var verbosity =
                given.verbosity().orElse(given.getProfilers().isEmpty() ? VerboseMode.SILENT : VerboseMode.NORMAL);
        var runner = new Runner(jmh.build(), OutputFormatFactory.createFormatInstance(System.err, verbosity));
        Duration eachFork = GRACE.plusMillis(warmups * warmup.convertTo(TimeUnit.MILLISECONDS))
                .plusMillis(iterations * iteration.convertTo(TimeUnit.MILLISECONDS));
        return Collections.nCopies(rows.size(), runWithin(eachFork.multipliedBy(Math.max(1, forks)), runner));
    }

    /** JMH's own time limit only interrupts, which a hung coroutine may ignore, so this one ends the forked JVM. */
    private static Cell runWithin(Duration limit, Runner runner) {
        var overdue = new CompletableFuture<Boolean>().completeOnTimeout(true, limit.toMillis(), TimeUnit.MILLISECONDS);
        var _ = overdue.thenRun(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly));
        try {
            return new Cell.Figure(runner.runSingle().getPrimaryResult().getScore());
        } catch (RunnerException e) {
            if (overdue.isDone()) {
                return Cell.Failure.HUNG;
            }
            e.printStackTrace(System.err);
            System.err.println("-v NORMAL shows JMH's log");
            return Cell.Failure.FAILED;
        } finally {
            overdue.cancel(false);
        }
    }
}
