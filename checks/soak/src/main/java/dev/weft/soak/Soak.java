package dev.weft.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The program behind {@code ./soak}: runs each setup in a JVM of its own. */
public final class Soak {
    private Soak() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (List.of(arguments).contains("--help") || List.of(arguments).contains("-h")) {
            System.out.print(Options.USAGE);
            return;
        }
        Options options;
        try {
            options = Options.parse(arguments);
        } catch (IllegalArgumentException wrong) {
            System.err.println("soak: " + wrong.getMessage() + ". See ./soak --help.");
            System.exit(2);
            return;
        }
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
        options.round().ifPresent(seed -> System.out.println(Plan.of(seed)));
        options.timedRound().ifPresent(seed -> System.out.println(TimedPlan.of(seed)));
        List<Setup> failed = new ArrayList<>();
        for (Setup setup : options.setups()) {
            if (jvm(setup, options).inheritIO().start().waitFor() != 0) {
                failed.add(setup);
            }
        }
        System.out.println(failed.isEmpty() ? "The soak passed." : "The soak FAILED: " + failed);
        System.exit(failed.isEmpty() ? 0 : 1);
    }

    static ProcessBuilder jvm(Setup setup, Options options) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(setup.jvmOptions());
        command.addAll(List.of("-ea", "-Xmx512m", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Run.class.getName()));
        if (options.timed().isPresent()) {
            String kinds = options.kinds().stream().map(TimedOp::argument).collect(Collectors.joining(","));
            command.addAll(List.of("--timed", "" + options.timed().getAsLong(), "--kinds", kinds));
        } else {
            command.add(String.format(Locale.ROOT, "%.4f", options.time().toMillis() / 60_000.0));
        }
        command.addAll(List.of(
                "--seed",
                "" + options.seed(),
                "--patience",
                "" + options.patience().toSeconds()));
        command.addAll(List.of(setup.arguments().split(" ")));
        options.round().ifPresent(seed -> command.addAll(List.of("--round", "" + seed)));
        options.timedRound().ifPresent(seed -> command.addAll(List.of("--timed-round", "" + seed)));
        return new ProcessBuilder(command);
    }
}
