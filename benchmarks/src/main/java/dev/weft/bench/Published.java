package dev.weft.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Every round behind the published table and chart, kept in a file so that a run can replace some rows and leave the
 * others. A row is replaced as a whole, so each ratio compares figures of one run.
 */
final class Published {
    private final Path file;
    private final Catalog catalog;
    private final List<Entry> entries = new ArrayList<>();

    /** A line of the file. The {@code setting} names the command and the machine. */
    private record Entry(String title, String contender, List<Cell> rounds, String setting) {
        static Entry parse(String line) {
            String[] fields = line.split("\t", -1);
            if (fields.length != 4) {
                throw new IllegalArgumentException(
                        "a published figure needs a row, a contender, rounds and a setting, between tabs: " + line);
            }
            List<Cell> rounds =
                    Stream.of(fields[2].split(" ")).map(Cell::decode).toList();
            return new Entry(fields[0], fields[1], rounds, fields[3]);
        }

        String text() {
            return String.join(
                    "\t", title, contender, rounds.stream().map(Cell::encoded).collect(joining(" ")), setting);
        }
    }

    /** Reads the file, if there is one, and forgets the rows that no longer exist. */
    Published(Path file, Catalog catalog) throws IOException {
        this.file = file;
        this.catalog = catalog;
        if (Files.exists(file)) {
            List<Entry> all =
                    Files.readAllLines(file).stream().map(Entry::parse).toList();
            catalog.contenders().keySet().forEach(line -> entries.addAll(of(line, all)));
        }
    }

    /** Takes the rows in which every contender ran, and saves the file. */
    void update(List<Result> results, String setting) throws IOException {
        for (Result result : results) {
            if (catalog.isComplete(result)) {
                String title = result.line().title();
                entries.removeIf(entry -> entry.title().equals(title));
                result.rounds().forEach((name, rounds) -> entries.add(new Entry(title, name, rounds, setting)));
            }
        }
        entries.sort(Comparator.comparing(Entry::title).thenComparing(Entry::contender, Contenders.COLUMN_ORDER));
        Files.write(file, entries.stream().map(Entry::text).toList());
    }

    Table table() {
        Table table = catalog.emptyTable();
        for (Line line : catalog.contenders().keySet()) {
            for (Entry entry : of(line, entries)) {
                entry.rounds().forEach(round -> table.add(line, entry.contender(), round));
            }
        }
        return table;
    }

    String caption() {
        return entries.stream().map(Entry::setting).distinct().collect(joining("; "));
    }

    /** The titles of the rows that have no figures. */
    List<String> missing() {
        return catalog.contenders().keySet().stream()
                .filter(line -> of(line, entries).isEmpty())
                .map(Line::title)
                .toList();
    }

    private static List<Entry> of(Line line, List<Entry> entries) {
        return entries.stream()
                .filter(entry -> entry.title().equals(line.title()))
                .toList();
    }
}
