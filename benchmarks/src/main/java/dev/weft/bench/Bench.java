package dev.weft.bench;

import static java.util.stream.Collectors.toCollection;

import dev.weft.bench.kafka.KafkaSmallHeap;
import dev.weft.bench.kafka.KafkaThroughput;
import dev.weft.bench.probes.DeepTimeLeft;
import dev.weft.bench.probes.DumpOfAMillion;
import dev.weft.bench.probes.Idle;
import dev.weft.bench.probes.LintTime;
import dev.weft.bench.probes.ManyKeys;
import dev.weft.bench.probes.Scale;
import dev.weft.bench.probes.SharedLoads;
import dev.weft.bench.probes.ShutdownBesideLaunches;
import dev.weft.bench.probes.SmallHeap;
import dev.weft.bench.probes.TimeoutBehindHooks;
import dev.weft.bench.programs.Bystanders;
import dev.weft.bench.programs.ColdMillion;
import dev.weft.bench.programs.Echo1;
import dev.weft.bench.programs.Echo16;
import dev.weft.bench.programs.Echo200;
import dev.weft.bench.programs.FirstUse;
import dev.weft.bench.programs.Gate;
import dev.weft.bench.programs.GrpcBothWays;
import dev.weft.bench.programs.GrpcFromServer;
import dev.weft.bench.programs.LightLoad;
import dev.weft.bench.programs.Pipeline;
import dev.weft.bench.programs.TreeOfSums;
import dev.weft.bench.rows.LockContention;
import dev.weft.bench.server.LoopbackServer;
import dev.weft.bench.service.ServiceThroughput;
import dev.weft.bench.service.ServiceUnderLoad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.options.CommandLineOptionException;

/** Measures the chosen rows. The table goes to standard output, and everything else to standard error. */
public final class Bench {
    private static final List<Probe> PROBES = List.of(
            new Echo1(),
            new Echo16(),
            new Echo200(),
            new LoopbackServer(),
            new ServiceThroughput(),
            new Pipeline(),
            new GrpcFromServer(),
            new GrpcBothWays(),
            new LightLoad(),
            new TreeOfSums(),
            new Gate(),
            new ColdMillion(),
            new FirstUse(),
            new Bystanders(),
            new LockContention(),
            new ServiceUnderLoad(),
            new KafkaThroughput(),
            new KafkaSmallHeap(),
            new Scale(),
            new SmallHeap(),
            new ManyKeys(),
            new Idle(),
            new TimeoutBehindHooks(),
            new ShutdownBesideLaunches(),
            new DeepTimeLeft(),
            new LintTime(),
            new DumpOfAMillion(),
            new SharedLoads());

    private final Path root = Path.of(System.getProperty("weft.root", "."));
    private final Page page = new Page(root.resolve("benchmarks/figures.md"));
    private final Page readme = new Page(root.resolve("README.md"));
    private final Catalog catalog = Catalog.of(allTrials());
    private final Table table = catalog.emptyTable();
    private final Options options;
    private final String caption;

    private Bench(Options options) throws IOException {
        this.options = options;
        caption = "`" + options.command() + "` on " + Machine.describe();
    }

    /** Exits with 1 if a cell failed or hung and with 2 on a bad command line. A missed target is no error. */
    public static void main(String[] args) throws IOException, InterruptedException {
        try {
            var bench = new Bench(Options.parse(List.of(args)));
            bench.run();
            System.exit(bench.allRan() ? 0 : 1);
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
        List<Trial> trials = chosenTrials();
        if (options.jmh().shouldList()) {
            list(trials);
            return;
        }
        if (options.publish()) {
            // A fault in any of these files should show before the run.
            var _ = page.with("");
            var _ = readme.with("");
            var _ = published();
        }
        measure(trials);
        System.out.print(report());
        if (options.chart().isPresent()) {
            write(options.chart().get(), Chart.draw(table, caption));
        }
        if (options.publish()) {
            publish();
        }
    }

    private Published published() throws IOException {
        return new Published(root.resolve("benchmarks/published.tsv"), catalog);
    }

    private void publish() throws IOException {
        published().update(table.results(), "`" + options.method() + "` on " + Machine.describe());
        Published published = published(); // as saved, so that a later run rounds these rows in the same way
        Table all = published.table();
        page.publish(published.caption() + "\n\n" + all.renderFigures());
        readme.publish(Headlines.render(all.results()));
        write(root.resolve("docs/images/speed.svg"), Chart.draw(all, published.caption()));
        write(root.resolve("benchmarks/target/published.md"), all.render());
        published.missing().forEach(title -> System.err.println("Not yet published: " + title));
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.writeString(file, text);
    }

    private static List<Trial> trials(BiFunction<String, Collection<String>, Collection<String>> chooseValues) {
        return Stream.<Trial>concat(
                        PROBES.stream()
                                .flatMap(probe ->
                                        probe.contenders().stream().map(contender -> new ProbeTrial(probe, contender))),
                        Family.discover().stream().flatMap(family -> family.trials(chooseValues).stream()))
                .toList();
    }

    static List<Trial> allTrials() {
        return trials((_, declared) -> declared);
    }

    private List<Trial> chosenTrials() {
        List<Trial> all =
                trials((name, declared) -> options.jmh().getParameter(name).orElse(declared));
        var known = all.stream().map(Trial::contender).collect(toCollection(TreeSet::new));
        if (!known.containsAll(options.only())) {
            throw new IllegalArgumentException("--only got " + options.only() + ", but the contenders are " + known);
        }
        List<Trial> chosen = all.stream().filter(options::picks).toList();
        if (chosen.isEmpty()) {
            throw new IllegalArgumentException("no row matches: ./bench --list names the rows and their contenders");
        }
        return chosen;
    }

    private static void list(List<Trial> trials) {
        var contenders = new LinkedHashMap<String, List<String>>();
        for (Trial trial : trials) {
            for (Line line : trial.lines()) {
                contenders
                        .computeIfAbsent("%-28s %s".formatted(trial.name(), line.title()), _ -> new ArrayList<>())
                        .add(trial.contender());
            }
        }
        contenders.forEach((row, names) -> System.out.println(row + " " + names));
    }

    private void measure(List<Trial> trials) throws IOException, InterruptedException {
        Path target = Files.createDirectories(root.resolve("benchmarks/target"));
        Path file = target.resolve("figures.tsv");
        Journal journal =
                options.resume() ? Journal.resume(file, options.command()) : Journal.start(file, options.command());
        for (int round = 1; round <= options.rounds(); round++) {
            for (Trial trial : trials) {
                measure(round, trial, journal);
                Files.writeString(target.resolve("table.md"), report());
            }
        }
    }

    private void measure(int round, Trial trial, Journal journal) throws IOException, InterruptedException {
        Optional<List<Cell>> recalled = journal.recall(round, trial);
        List<Cell> cells = recalled.isPresent() ? recalled.get() : trial.run(options);
        for (int i = 0; i < cells.size(); i++) {
            record(trial.lines().get(i), trial.contender(), cells.get(i));
            journal.write(round, trial.lines().get(i), trial.contender(), cells.get(i));
        }
    }

    private void record(Line line, String contender, Cell cell) {
        table.add(line, contender, cell);
        System.err.println(line.title() + " (" + line.unit().label + "): " + contender + " " + cell.encoded());
    }

    private String report() {
        return caption + "\n\n" + table.render();
    }

    private boolean allRan() {
        return table.results().stream()
                .flatMap(result -> result.rounds().values().stream())
                .flatMap(List::stream)
                .allMatch(Cell.Figure.class::isInstance);
    }
}
