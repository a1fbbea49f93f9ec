package dev.weft.bench.probes;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** The check that weft-lint adds little to a build. javac compiles the core with the plugin and without it, in turn. */
public final class LintTime implements Probe {
    @Override
    public List<Line> lines() {
        String plain = "javac on `weft-core`";
        return List.of(
                new Line(Group.TOOLS, plain, Unit.MILLIS),
                new Line(
                        Group.TOOLS,
                        "javac on `weft-core`, with `weft-lint`",
                        Unit.MILLIS,
                        new Target.AtMostTimes(1.1, plain, "the time without it")));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        String plain = onClassPath("jspecify");
        String linted = plain + File.pathSeparator + onClassPath("weft-lint");
        Path sources = Path.of(onClassPath("weft-core")).resolve("../../src/main/java");
        double[][] millis = new double[2][quick ? 3 : 7];
        for (int i = 0; i < millis[0].length; i++) {
            millis[0][i] = compile(sources, plain, "");
            millis[1][i] = compile(sources, linted, "[weft:");
        }
        for (double[] times : millis) {
            Arrays.sort(times);
            report.accept(times[times.length / 2]);
        }
    }

    private static String onClassPath(String artifact) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.contains(File.separator + artifact + File.separator))
                .findFirst()
                .orElseThrow();
    }

    /** The core uses the global scope itself, so a warning shows that the plugin has run. */
    private static double compile(Path sources, String classPath, String expected)
            throws IOException, InterruptedException {
        Path classes = Files.createTempDirectory("weft-lint");
        String javac = Path.of(System.getProperty("java.home"), "bin", "javac").toString();
        var command = new ArrayList<>(
                List.of(javac, "-d", classes.toString(), "-p", onClassPath("jspecify"), "-processorpath", classPath));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(command::add);
        }
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = process.inputReader().readAllAsString();
        int status = process.waitFor();
        long nanos = System.nanoTime() - start;
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        if (status != 0 || !printed.contains(expected) || printed.contains("[weft]")) {
            throw new IllegalStateException("javac printed: " + printed);
        }
        return nanos / 1e6;
    }
}
