package dev.weft.examples.dupes;

import dev.weft.examples.Scheduler;
import dev.weft.examples.dupes.DuplicateFinder.Group;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Everything that a search says on standard error: a live status line, the files it skips, and a summary. */
final class Progress {
    private static final String ERASE_LINE = "\r\033[K";

    private final LongAdder files = new LongAdder();
    private final LongAdder bytesHashed = new LongAdder();
    private final LongAdder skipped = new LongAdder();
    private final long started = System.nanoTime();
    private final SearchRoot root;
    private final PrintStream err;
    private final boolean terminal;

    Progress(SearchRoot root, PrintStream err, boolean terminal) {
        this.root = root;
        this.err = err;
        this.terminal = terminal;
    }

    void foundFile() {
        files.increment();
    }

    void hashed(int bytes) {
        bytesHashed.add(bytes);
    }

    void skipped(Path path, @Nullable IOException failure) {
        skipped.increment();
        complain("skipped", root.nameOf(path), failure);
    }

    void cannotStart(IOException failure) {
        complain("cannot search", root.name(), failure);
    }

    synchronized void redraw() {
        if (terminal) {
            err.print(ERASE_LINE + counts());
        }
    }

    /** Clears the status line, so that other output starts on a clean one. */
    synchronized void erase() {
        if (terminal) {
            err.print(ERASE_LINE);
        }
    }

    void finished(List<Group> groups) {
        long duplicates =
                groups.stream().mapToLong(group -> group.files().size()).sum();
        stopped(count(duplicates, "identical file") + " in " + count(groups.size(), "group"));
    }

    synchronized void stopped(String outcome) {
        erase();
        double seconds = (System.nanoTime() - started) / 1e9;
        err.printf(Locale.ROOT, "dupes: %s; %s; %.2f s on the %s%n", outcome, counts(), seconds, Scheduler.name());
    }

    private synchronized void complain(String what, RawName name, @Nullable IOException failure) {
        erase();
        err.print("dupes: " + what + " '");
        err.writeBytes(name.escaped());
        err.println("': " + reason(failure));
    }

    private String counts() {
        return String.format(
                Locale.ROOT,
                "%s seen, %,.1f MB hashed, %,d skipped",
                count(files.sum(), "file"),
                bytesHashed.sum() / 1e6,
                skipped.sum());
    }

    private static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    private static @Nullable String reason(@Nullable IOException failure) {
        return switch (failure) {
            case null -> "Cannot be read";
            case NoSuchFileException _ -> "No such file or directory";
            case AccessDeniedException _ -> "Permission denied";
            case NotDirectoryException _ -> "Not a directory";
            case FileSystemException other -> other.getReason();
            default -> failure.getMessage();
        };
    }
}
