package dev.weft.examples;

import dev.weft.examples.crawl.CrawlCommand;
import dev.weft.examples.dupes.DupesCommand;
import dev.weft.examples.form.FormCommand;
import dev.weft.examples.search.LatencyCommand;
import dev.weft.examples.search.SearchCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The entry point of {@code ./demo}: the tour, or one of the subcommands. */
@Command(
        name = "demo",
        description = "Gives a short tour of Weft, or runs one of the example programs.",
        subcommands = {
            DupesCommand.class,
            CrawlCommand.class,
            FormCommand.class,
            SearchCommand.class,
            LatencyCommand.class
        },
        footer = {
            "  service         Runs a small shop on Spring Boot.",
            "  cluster         Runs Kafka, gRPC and two workers, and kills one worker."
        })
public final class Demo implements Runnable {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--coroutines", paramLabel = "N", description = "How many the tour starts (default: a million).")
    private int coroutines = 1_000_000;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Demo() {}

    /** Runs the command line and exits with its status. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Demo())
                .setExpandAtFiles(false) // "@name" is a file name like any other
                .setParameterExceptionHandler((problem, _) -> refuse(problem))
                .execute(args));
    }

    @Override
    public void run() {
        if (coroutines < 1) {
            throw new ParameterException(spec.commandLine(), "--coroutines must be at least 1, not " + coroutines);
        }
        Tour.give(coroutines);
    }

    private static int refuse(ParameterException problem) {
        var command = problem.getCommandLine().getCommandSpec().qualifiedName();
        System.err.printf("%s: %s (see ./%s --help)%n", command, problem.getMessage(), command);
        return CommandLine.ExitCode.USAGE;
    }
}
