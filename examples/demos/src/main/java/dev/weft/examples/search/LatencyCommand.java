package dev.weft.examples.search;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import dev.weft.examples.Display;
import dev.weft.swing.SwingDispatchers;
import java.awt.EventQueue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** {@code ./demo search-latency}: how long events wait for the event thread while a {@link SearchWindow} searches. */
@Command(name = "search-latency", description = "Measures how long UI events wait during searches of 20,000 files.")
public final class LatencyCommand implements Callable<Integer> {
    private static final int FILES = 20_000;
    private static final List<String> QUERIES = List.of("heddle", "shuttle", "absent", "treadle");

    private final Queue<Long> waits = new ConcurrentLinkedQueue<>();

    LatencyCommand() {}

    @Override
    public Integer call() throws IOException {
        var problem = Display.problem();
        if (problem.isPresent()) {
            System.err.println("demo search-latency: " + problem.get());
            return ExitCode.SOFTWARE;
        }
        var root = Files.createTempDirectory("weft-search");
        try {
            generate(root);
            runBlocking(() -> measure(root));
        } finally {
            try (var paths = Files.walk(root)) {
                for (var path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
        double[] millis =
                waits.stream().mapToDouble(wait -> wait / 1e6).sorted().toArray();
        int count = millis.length;
        System.out.printf(
                "%,d events waited: median %.2f ms, 99th percentile %.2f ms, longest %.2f ms%n",
                count, millis[count / 2], millis[count * 99 / 100], millis[count - 1]);
        return ExitCode.OK;
    }

    /** The words are rare enough that no search stops early at the limit of matches. */
    private static void generate(Path root) throws IOException {
        var filler = "The warp is held taut while the weft passes over and under it.\n".repeat(40);
        for (int i = 0; i < FILES; i++) {
            var word = i % 25 == 0 ? "heddle and shuttle" : i % 101 == 0 ? "treadle" : "loom";
            var folder = Files.createDirectories(root.resolve("folder" + i / 200));
            Files.writeString(folder.resolve(i + ".txt"), filler + "File " + i + " has a " + word + ".\n");
        }
    }

    private void measure(Path root) {
        var window = withContext(SwingDispatchers.swing(), () -> SearchWindow.open(root));
        delay(Duration.ofSeconds(1)); // the window's first painting is no part of a search
        for (var query : QUERIES) {
            withContext(SwingDispatchers.swing(), () -> window.query.setText(query));
            window.model.flowForSearching().first(searching -> searching);
            // Probes start after the debounce, whose idle time would flatter the figure.
            try (var probes = Executors.newSingleThreadScheduledExecutor()) {
                var _ = probes.scheduleAtFixedRate(
                        this::probe, SearchModel.DEBOUNCE.toMillis(), 1, TimeUnit.MILLISECONDS);
                window.model.flowForSearching().first(searching -> !searching);
            }
            System.out.println(query + ": " + window.model.status());
        }
        withContext(SwingDispatchers.swing(), () -> window.frame.dispose());
    }

    private void probe() {
        long posted = System.nanoTime();
        EventQueue.invokeLater(() -> waits.add(System.nanoTime() - posted));
    }
}
