package dev.weft.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** The command line: a few options of our own, and JMH's for the rest. */
record Options(
        String command,
        boolean quick,
        boolean resume,
        boolean publish,
        int rounds,
        Optional<Path> chart,
        Set<String> only,
        List<String> weftJvm,
        List<Pattern> patterns,
        CommandLineOptions jmh) {
    private static final int LEAST_PUBLISHED_ROUNDS = 3;

    static final String USAGE = """
            Usage: ./bench [REGEX...] [options] [JMH options]
              REGEX            measure the rows whose class name, title or group it matches, in any case,
                               as in ./bench 'whole programs'
              --quick          about 2 seconds per cell instead of 5
              --rounds N       measure everything N times over, and report each cell's median and spread
              --only NAME,...  measure these contenders only, as in --only weft,kotlinx
              --jvm OPTIONS    give these to the JVMs of weft and untuned, as in --jvm '-Xlog:gc -Dname=value'
              --list           build, name the rows and their contenders, and measure nothing
              --chart FILE     draw the ratios as SVG
              --publish        replace these rows in benchmarks/figures.md, the README and the chart; needs --rounds 3 or more
              --resume         keep the figures of the last run, of the same command, and measure the rest
            Other options go to JMH, as in --prof gc, -f 3 or -p on=DEFAULT.
            """;

    static Options parse(List<String> args) throws CommandLineOptionException {
        var flags = new TreeSet<String>();
        Optional<Path> chart = Optional.empty();
        int rounds = 1;
        var only = new TreeSet<String>();
        var weftJvm = new ArrayList<String>();
        var rest = new ArrayList<String>();
        for (var remaining = args.iterator(); remaining.hasNext(); ) {
            String arg = remaining.next();
            switch (arg) {
                case "--quick", "--resume", "--publish" -> flags.add(arg);
                case "--list" -> rest.add("-l");
                case "--help" -> rest.add("-h");
                case "--chart" -> chart = Optional.of(Path.of(value(remaining, "--chart speed.svg")));
                case "--rounds" -> rounds = rounds(value(remaining, "--rounds 3"));
                case "--only" ->
                    only.addAll(List.of(value(remaining, "--only weft,kotlinx").split(",", -1)));
                case "--jvm" -> weftJvm.addAll(jvmOptions(remaining));
                default -> rest.add(arg);
            }
        }
        boolean quick = flags.contains("--quick");
        boolean publish = flags.contains("--publish");
        if (publish && (!only.isEmpty() || !weftJvm.isEmpty() || rest.stream().anyMatch(arg -> arg.startsWith("-")))) {
            throw new IllegalArgumentException(
                    "--publish needs whole rows, measured in the usual way: leave out --only, --jvm and JMH's options");
        }
        if (publish && rounds < LEAST_PUBLISHED_ROUNDS) {
            throw new IllegalArgumentException(
                    "--publish needs medians: add --rounds " + LEAST_PUBLISHED_ROUNDS + " or more");
        }
        var jmh = new JmhOptions(rest.toArray(String[]::new));
        return new Options(
                command(quick, rounds, only, weftJvm, rest),
                quick,
                flags.contains("--resume"),
                publish,
                rounds,
                chart,
                only,
                weftJvm,
                jmh.patterns(),
                jmh);
    }

    private static String value(Iterator<String> remaining, String example) {
        String value = remaining.hasNext() ? remaining.next() : "";
        if (value.isEmpty() || value.startsWith("--")) {
            throw new IllegalArgumentException("an option lacks its value: write it as in " + example);
        }
        return value;
    }

    private static List<String> jvmOptions(Iterator<String> remaining) {
        String text = remaining.hasNext() ? remaining.next().strip() : "";
        if (!text.startsWith("-")) {
            throw new IllegalArgumentException("--jvm needs options for the JVM, as in --jvm -Dname=value");
        }
        return List.of(text.split("\\s+", -1));
    }

    private static int rounds(String text) {
        if (!text.matches("[1-9]\\d?")) {
            throw new IllegalArgumentException("--rounds got " + text + ", but needs a number from 1 to 99");
        }
        return Integer.parseInt(text);
    }

    /** The command that measures the same, without the options that only say where the figures go. */
    private static String command(
            boolean quick, int rounds, Set<String> only, List<String> weftJvm, List<String> rest) {
        var command = new StringBuilder(quick ? "./bench --quick" : "./bench");
        if (rounds > 1) {
            command.append(" --rounds ").append(rounds);
        }
        if (!only.isEmpty()) {
            command.append(" --only ").append(String.join(",", only));
        }
        if (!weftJvm.isEmpty()) {
            command.append(" --jvm '").append(String.join(" ", weftJvm)).append("'");
        }
        rest.forEach(arg -> command.append(arg.matches("[\\w=,.-]+") ? " " + arg : " '" + arg + "'"));
        return command.toString();
    }

    /** The command without its choice of rows. */
    String method() {
        return command(quick, rounds, Set.of(), List.of(), List.of());
    }

    /** What the command line adds to this contender's JVM. */
    List<String> jvmOptionsOf(String contender) {
        return Contenders.SCHEDULERS.contains(contender) ? weftJvm : List.of();
    }

    boolean picks(Trial trial) {
        return (only.isEmpty() || only.contains(trial.contender()))
                && (patterns.isEmpty()
                        || matches(trial.name())
                        || trial.lines().stream()
                                .anyMatch(line -> matches(line.title()) || matches(line.group().title)));
    }

    private boolean matches(String text) {
        return patterns.stream().anyMatch(pattern -> pattern.matcher(text).find());
    }

    /** Keeps the patterns from JMH, which is told one method at a time. */
    private static final class JmhOptions extends CommandLineOptions {
        private static final long serialVersionUID = 1;

        JmhOptions(String[] args) throws CommandLineOptionException {
            super(args);
        }

        List<Pattern> patterns() {
            return super.getIncludes().stream()
                    .map(regex -> Pattern.compile(regex, Pattern.CASE_INSENSITIVE))
                    .toList();
        }

        @Override
        public List<String> getIncludes() {
            return List.of();
        }
    }
}
