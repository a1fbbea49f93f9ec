package dev.weft.bench;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures the chosen rows. The tables go to standard output, and everything else to standard error. */
public final class Bench {
    private final Options options;
    private boolean allRan = true;

    private Bench(Options options) {
        this.options = options;
    }

    /** Exits with 1 if a benchmark failed to run and with 2 on a bad command line. A missed target is no error. */
    public static void main(String[] args) throws IOException, InterruptedException {
        try {
            var bench = new Bench(Options.parse(List.of(args)));
            bench.run();
            System.exit(bench.allRan ? 0 : 1);
        } catch (CommandLineOptionException | IllegalArgumentException e) {
            System.err.println("bench: " + e.getMessage());
            System.exit(2);
        }
    }

    private void run() throws IOException, InterruptedException {
        if (options.jmh().shouldHelp()) {
            System.out.print(Options.USAGE);
            return;
        }
        List<Family> families = chosenFamilies();
        List<String> footprints = Contenders.USUAL.stream()
                .filter(name -> options.picksRow(Footprint.NAME, Footprint.TITLE) && options.picksContender(name))
                .toList();
        boolean smallHeap = options.picksRow(SmallHeap.NAME, SmallHeap.TITLE) && options.picksContender(Row.WEFT);
        if (families.isEmpty() && footprints.isEmpty() && !smallHeap) {
            throw new IllegalArgumentException("no row matches: ./bench --list names the rows and their contenders");
        }
        if (options.jmh().shouldList()) {
            families.forEach(family -> list(family.name(), family.row().title(), family.contenders()));
            if (!footprints.isEmpty()) {
                list(Footprint.NAME, Footprint.TITLE, footprints);
            }
            if (smallHeap) {
                list(SmallHeap.NAME, SmallHeap.TITLE, List.of(Row.WEFT));
            }
            return;
        }
        System.out.printf(
                "JDK %s, %s %s, %d cores%n",
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        if (!families.isEmpty()) {
            var table = new Table();
            families.forEach(family -> measure(family, table));
            System.out.print("\n" + table.render());
        }
        if (!footprints.isEmpty()) {
            var footprint = Footprint.measure(footprints);
            allRan &= footprint.allRan();
            System.out.print("\n" + footprint.render());
        }
        if (smallHeap) {
            var check = SmallHeap.measure();
            allRan &= check.millis().isPresent();
            System.out.print("\n" + check.render());
        }
    }

    private static void list(String name, String title, Collection<String> contenders) {
        System.out.printf("%-24s %s %s%n", name, title, contenders);
    }

    private List<Family> chosenFamilies() {
        List<Family> all = Family.discover();
        var known = new TreeSet<>(Contenders.USUAL);
        all.forEach(family -> known.addAll(family.contenders()));
        if (!known.containsAll(options.only())) {
            throw new IllegalArgumentException("--only got " + options.only() + ", but the contenders are " + known);
        }
        return all.stream()
                .filter(family -> options.picksRow(family.name(), family.row().title()))
                .filter(family -> family.contenders().stream().anyMatch(options::picksContender))
                .toList();
    }

    private void measure(Family family, Table table) {
        for (String contender : family.contenders()) {
            if (!options.picksContender(contender)) {
                continue;
            }
            System.err.println(family.name() + ": " + contender);
            try {
                for (RunResult result : runJmh(family, contender)) {
                    List<String> params = result.getParams().getParamsKeys().stream()
                            .map(key -> key + "=" + result.getParams().getParam(key))
                            .toList();
                    table.add(
                            family.row(),
                            params,
                            contender,
                            result.getPrimaryResult().getScore());
                }
            } catch (RunnerException e) {
                allRan = false;
                System.err.println(family.name() + ": " + contender + " failed; -v NORMAL shows JMH's log");
                e.printStackTrace(System.err);
            }
        }
    }

    private Collection<RunResult> runJmh(Family family, String contender) throws RunnerException {
        var given = options.jmh();
        var iteration = TimeValue.milliseconds(options.quick() ? 300 : 1000);
        var jmh = new OptionsBuilder()
                .parent(given)
                .include("^" + Pattern.quote(family.className() + "." + Contenders.method(contender)) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(given.getForkCount().orElse(1))
                .warmupIterations(given.getWarmupIterations().orElse(2))
                .warmupTime(given.getWarmupTime().orElse(options.quick() ? TimeValue.milliseconds(500) : iteration))
                .measurementIterations(given.getMeasurementIterations().orElse(3))
                .measurementTime(given.getMeasurementTime().orElse(iteration))
                .timeout(given.getTimeout().orElse(TimeValue.minutes(1)))
                .jvmArgs(Contenders.jvmArgs(contender, "1g").toArray(String[]::new))
                .shouldFailOnError(true)
                .build();
        // Profilers report through JMH's log.
        var verbosity =
                given.verbosity().orElse(given.getProfilers().isEmpty() ? VerboseMode.SILENT : VerboseMode.NORMAL);
        var results = new Runner(jmh, OutputFormatFactory.createFormatInstance(System.err, verbosity)).run();
        if (results.isEmpty()) {
            throw new RunnerException("JMH returned no result");
        }
        return results;
    }
}
