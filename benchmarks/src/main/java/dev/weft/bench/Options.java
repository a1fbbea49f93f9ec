package dev.weft.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** The command line: a few options of our own, and JMH's for the rest. */
record Options(boolean quick, Set<String> only, List<Pattern> patterns, CommandLineOptions jmh) {
    static final String USAGE = """
            Usage: ./bench [REGEX...] [--quick] [--only NAME,...] [--list] [JMH options]
              REGEX    measure the rows whose class name or title it matches, in any case
              --quick  about 2 seconds per cell instead of 5
              --only   measure these contenders only, as in --only weft,kotlinx
              --list   build, name the rows and their contenders, and measure nothing
            Other options go to JMH, as in --prof gc, -f 3 or -p on=DEFAULT.
            """;

    static Options parse(List<String> args) throws CommandLineOptionException {
        boolean quick = false;
        var only = new TreeSet<String>();
        var rest = new ArrayList<String>();
        for (var remaining = args.iterator(); remaining.hasNext(); ) {
            String arg = remaining.next();
            switch (arg) {
                case "--quick" -> quick = true;
                case "--list" -> rest.add("-l");
                case "--help" -> rest.add("-h");
                case "--only" -> {
                    if (!remaining.hasNext()) {
                        throw new IllegalArgumentException("--only needs contenders, as in --only weft,kotlinx");
                    }
                    only.addAll(List.of(remaining.next().split(",", -1)));
                }
                default -> rest.add(arg);
            }
        }
        var jmh = new JmhOptions(rest.toArray(String[]::new));
        return new Options(quick, only, jmh.patterns(), jmh);
    }

    boolean picksRow(String name, String title) {
        return patterns.isEmpty()
                || Stream.of(name, title)
                        .anyMatch(text -> patterns.stream()
                                .anyMatch(pattern -> pattern.matcher(text).find()));
    }

    boolean picksContender(String contender) {
        return only.isEmpty() || only.contains(contender);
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
