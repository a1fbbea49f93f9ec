package dev.weft.bench.programs;

import dev.weft.bench.Cost;
import dev.weft.bench.Latencies;
import dev.weft.bench.Line;
import dev.weft.bench.Placement;
import dev.weft.bench.Program;
import dev.weft.bench.ProgramLines;
import dev.weft.bench.Row;
import dev.weft.bench.Unit;
import dev.weft.bench.VirtualThreads;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Reads a file, looks each line up over HTTP, 32 at a time, and writes the answers to a file in the same order. */
public final class Pipeline implements Program {
    private static final int LINES = 2000;
    private static final int CONCURRENCY = 32;

    @Override
    public List<Line> lines() {
        return ProgramLines.ofSockets("From a file through HTTP to a file");
    }

    @Override
    public void measure(String contender, Duration time, DoubleConsumer report) throws Exception {
        measure(contender, time, LINES, report);
    }

    static void measure(String contender, Duration time, int lines, DoubleConsumer report) throws Exception {
        List<String> words = IntStream.range(0, lines).mapToObj(i -> "word" + i).toList();
        List<String> expected = words.stream().map(Dictionary::entryFor).toList();
        Path input = Files.write(Files.createTempFile("weft-words", ".txt"), words);
        Path output = Files.createTempFile("weft-entries", ".txt");
        try (var dictionary = new Dictionary(CONCURRENCY)) {
            var run = new Run(contender, input, dictionary, output, expected);
            var _ = Cost.ofRepeated(time, () -> run.once(_ -> {}));
            var latencies = LongStream.builder();
            Cost.ofRepeated(time, () -> run.once(latencies)).per(lines).report(Unit.MICROS, report);
            report.accept(Latencies.percentileMillis(99, latencies.build()));
        } finally {
            Files.delete(input);
            Files.delete(output);
        }
    }

    private record Run(String contender, Path input, Dictionary dictionary, Path output, List<String> expected) {
        /** A line's latency lasts from its reading to its writing. */
        void once(LongConsumer latencies) throws Exception {
            var readAt = new ConcurrentLinkedQueue<Long>();
            try (Stream<String> words = Files.lines(input);
                    var out = new PrintWriter(Files.newBufferedWriter(output))) {
                transfer(words.peek(_ -> readAt.add(System.nanoTime())), dictionary::lookUp, entry -> {
                    out.println(entry);
                    latencies.accept(System.nanoTime() - readAt.remove());
                });
            }
            if (!Files.readAllLines(output).equals(expected)) {
                throw new IOException("The output lacks entries, or has wrong ones, or has them out of order");
            }
        }

        private void transfer(Stream<String> words, UnaryOperator<String> lookUp, Consumer<String> write)
                throws Exception {
            switch (contender) {
                case Row.KOTLINX -> ProgramPeers.transfer(words.iterator(), CONCURRENCY, lookUp, write);
                case Row.THREADS ->
                    VirtualThreads.run(_ -> {
                        words.gather(Gatherers.mapConcurrent(CONCURRENCY, lookUp))
                                .forEachOrdered(write);
                        return true;
                    });
                default ->
                    Placement.DEFAULT.weft(() -> {
                        Callable<Stream<String>> source = () -> words;
                        Flow.from(source)
                                .mapConcurrent(CONCURRENCY, lookUp::apply)
                                .collect(write::accept);
                        return true;
                    });
            }
        }
    }
}
