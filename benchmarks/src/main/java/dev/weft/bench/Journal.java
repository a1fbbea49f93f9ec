package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps a run's figures on disk as they come: its command, then a line for each with its round, row and contender. */
final class Journal {
    private final Path file;
    private final Map<String, Cell> figures = new HashMap<>();

    private Journal(Path file) {
        this.file = file;
    }

    static Journal start(Path file, String command) throws IOException {
        Files.writeString(file, command + "\n");
        return new Journal(file);
    }

    static Journal resume(Path file, String command) throws IOException {
        List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
        if (lines.isEmpty() || !lines.getFirst().equals(command)) {
            throw new IllegalArgumentException("--resume found no run of `%s`%s"
                    .formatted(command, lines.isEmpty() ? "" : ": the last was `" + lines.getFirst() + "`"));
        }
        var journal = new Journal(file);
        for (String line : lines.subList(1, lines.size())) {
            int tab = line.lastIndexOf('\t');
            journal.figures.put(line.substring(0, tab), new Cell.Figure(Double.parseDouble(line.substring(tab + 1))));
        }
        return journal;
    }

    /** The trial's cells, if the run that is being resumed has a figure for each. */
    Optional<List<Cell>> recall(int round, Trial trial) {
        List<Cell> cells = trial.lines().stream()
                .flatMap(line -> Optional.ofNullable(figures.get(key(round, line, trial.contender()))).stream())
                .toList();
        return cells.size() == trial.lines().size() ? Optional.of(cells) : Optional.empty();
    }

    void write(int round, Line line, String contender, Cell cell) throws IOException {
        if (cell instanceof Cell.Figure(double value)) {
            Files.writeString(file, key(round, line, contender) + "\t" + value + "\n", StandardOpenOption.APPEND);
        }
    }

    private static String key(int round, Line line, String contender) {
        return round + "\t" + line.title() + "\t" + contender;
    }
}
