package dev.weft.examples.dupes;

import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.weft.Dispatchers;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Finds the non-empty regular files with identical content.
 *
 * <p>Every directory and every file worth hashing gets a coroutine, launched by the coroutine that found it. There is no
 * work queue, no count of pending tasks and no stop flag: the search ends when its scope does, and cancelling the caller
 * cancels all of it.
 */
final class DuplicateFinder {
    private static final int CHUNK_BYTES = 32 * 1024;

    /** Two or more files with the same content, in no particular order. */
    record Group(String sha256, List<Path> files) {}

    private final Map<Long, Path> firstOfSize = new ConcurrentHashMap<>();
    private final Set<Long> sharedSizes = ConcurrentHashMap.newKeySet();
    private final Map<String, Queue<Path>> filesByHash = new ConcurrentHashMap<>();
    private final Progress progress;

    private DuplicateFinder(Progress progress) {
        this.progress = progress;
    }

    /** Searches the tree under {@code root}, with at most {@code openFiles} files and directories open at a time. */
    static List<Group> find(Path root, int openFiles, Progress progress) {
        var finder = new DuplicateFinder(progress);
        // A coroutine keeps its turn through blocking I/O and opens one file, so n turns mean n open files.
        withContext(Dispatchers.IO.limitedParallelism(openFiles), () -> finder.walk(root));
        return finder.groups();
    }

    private void walk(Path directory) {
        try (var entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                ensureActive();
                visit(entry);
            }
        } catch (IOException failure) {
            progress.skipped(directory, failure);
        } catch (DirectoryIteratorException failure) {
            progress.skipped(directory, failure.getCause());
        }
    }

    private void visit(Path entry) {
        try {
            var attributes = Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
            if (attributes.isDirectory()) {
                launch(() -> walk(entry));
            } else if (attributes.isRegularFile() && attributes.size() > 0) {
                consider(entry, attributes.size());
            }
        } catch (IOException failure) {
            progress.skipped(entry, failure);
        }
    }

    /** A file can only equal one of its own size, so it stays unread until a second one turns up. */
    private void consider(Path file, long size) {
        progress.foundFile();
        Path first = firstOfSize.putIfAbsent(size, file);
        if (first == null) {
            return;
        }
        if (sharedSizes.add(size)) {
            launch(() -> hash(first));
        }
        launch(() -> hash(file));
    }

    private void hash(Path file) throws NoSuchAlgorithmException {
        var digest = MessageDigest.getInstance("SHA-256");
        var chunk = new byte[CHUNK_BYTES];
        long total = 0;
        try (var content = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            for (int length; (length = content.read(chunk)) >= 0; total += length) {
                ensureActive(); // throws an Error, so the catch below cannot mistake it for a bad file
                digest.update(chunk, 0, length);
                progress.hashed(length);
            }
        } catch (IOException failure) {
            progress.skipped(file, failure);
            return;
        }
        if (total > 0) { // it may have been emptied since the walk saw it
            var sha256 = HexFormat.of().formatHex(digest.digest());
            filesByHash
                    .computeIfAbsent(sha256, _ -> new ConcurrentLinkedQueue<>())
                    .add(file);
        }
    }

    private List<Group> groups() {
        return filesByHash.entrySet().stream()
                .filter(same -> same.getValue().size() > 1)
                .map(same -> new Group(same.getKey(), List.copyOf(same.getValue())))
                .toList();
    }
}
