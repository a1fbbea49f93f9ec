package dev.weft.examples.search;

import static dev.weft.Coroutines.ensureActive;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.weft.flow.Flow;
import dev.weft.flow.FlowCollector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;

/**
 * The search, as a flow. It is plain blocking code: a slow collector holds it back, and cancelling the collector stops
 * it and closes its files.
 */
final class FileSearch {
    private static final int OPEN_FILES = 4;

    private final Path root;
    private final LineScanner.Needle needle;

    private FileSearch(Path root, String query) {
        this.root = root;
        this.needle = LineScanner.Needle.of(query);
    }

    /**
     * Looks for the text, in any case, in the text files under {@code root}. Links below it are not followed. The flow
     * fails only if {@code root} itself cannot be listed.
     */
    static Flow<Finding> search(Path root, String query) {
        var search = new FileSearch(root, query);
        return Flow.<Flow<Finding>>flow(files -> search.walk(list(root), files))
                .let(files -> Flow.flattenMerge(OPEN_FILES, files));
    }

    /** Emits a flow for each file, which does nothing until it is collected. */
    private void walk(List<Path> entries, FlowCollector<Flow<Finding>> files) {
        for (Path entry : entries) {
            ensureActive();
            try {
                var attributes = Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
                if (attributes.isDirectory()) {
                    walk(list(entry), files);
                } else if (attributes.isRegularFile()) {
                    files.emit(Flow.flow(out -> read(entry, out)));
                }
            } catch (IOException failure) {
                files.emit(Flow.of(new Finding.Unreadable(root.relativize(entry), failure)));
            }
        }
    }

    private void read(Path file, FlowCollector<Finding> out) {
        Path name = root.relativize(file);
        try (var bytes = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            var text = TextDecoder.open(bytes);
            if (text != null) {
                new LineScanner(name, needle, out::emit).scan(text);
                out.emit(new Finding.Searched(name));
            }
        } catch (IOException failure) {
            out.emit(new Finding.Unreadable(name, failure));
        }
    }

    private static List<Path> list(Path directory) throws IOException {
        try (var entries = Files.list(directory)) {
            return entries.sorted().toList();
        } catch (UncheckedIOException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
    }
}
