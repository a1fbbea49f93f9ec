package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs a {@link Probe} in a fresh JVM, which prints each figure as soon as it has it. */
record ProbeTrial(Probe probe, String contender) implements Trial {
    private static final Duration LIMIT = Duration.ofMinutes(2);

    /** Tells a figure from whatever else the JVM prints. */
    private static final String MARK = "figure ";

    @Override
    public String name() {
        return probe.getClass().getSimpleName();
    }

    @Override
    public List<Line> lines() {
        return probe.lines();
    }

    @Override
    public List<Cell> run(Options options) throws IOException, InterruptedException {
        probe.prepare();
        return run(options.quick(), options.jvmOptionsOf(contender), LIMIT);
    }

    List<Cell> run(boolean quick, List<String> jvmOptions, Duration limit) throws IOException, InterruptedException {
        var command = new ArrayList<>(probe.launcher());
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(Contenders.jvmArgs(contender, probe.heap()));
        command.addAll(probe.passOn(jvmOptions));
        command.add("-Dweft.root=" + System.getProperty("weft.root", "."));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ProbeTrial.class.getName()));
        command.addAll(List.of(probe.getClass().getName(), contender, String.valueOf(quick)));
        Path output = Files.createTempFile("weft-probe", ".txt");
        Process process = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            boolean ended = process.waitFor(limit);
            List<Cell> cells = figures(output);
            if (cells.size() == lines().size() && (!ended || process.exitValue() != 0)) {
                cells.removeLast(); // or nothing would show that it went wrong
            }
            while (cells.size() < lines().size()) {
                cells.add(ended ? Cell.Failure.FAILED : Cell.Failure.HUNG);
            }
            return cells;
        } finally {
            end(process);
            Files.delete(output);
        }
    }

    /** A launcher gets time to clean up after what it has started. */
    private void end(Process process) throws InterruptedException {
        process.descendants().toList().forEach(ProcessHandle::destroyForcibly);
        if (probe.launcher().isEmpty() || !process.waitFor(Duration.ofSeconds(10))) {
            process.destroyForcibly().waitFor();
        }
    }

    private static List<Cell> figures(Path output) throws IOException {
        var cells = new ArrayList<Cell>();
        for (String line : Files.readAllLines(output)) {
            if (line.startsWith(MARK)) {
                cells.add(new Cell.Figure(Double.parseDouble(line.substring(MARK.length()))));
            } else {
                System.err.println(line);
            }
        }
        return cells;
    }

    /** The fresh JVM. It takes the probe's class, the contender, and whether to be quick. */
    static void main(String[] args) throws Exception {
        Probe probe =
                Class.forName(args[0]).asSubclass(Probe.class).getConstructor().newInstance();
        probe.run(args[1], Boolean.parseBoolean(args[2]), figure -> System.out.println(MARK + figure));
        Contenders.checkScheduler(args[1]);
    }
}
