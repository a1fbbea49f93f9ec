package dev.weft.examples.dupes;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launchDaemon;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CancelledError;
import dev.weft.CoroutineScope;
import dev.weft.Start;
import dev.weft.TimedOutException;
import dev.weft.examples.DurationConverter;
import dev.weft.examples.dupes.DuplicateFinder.Group;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ./demo dupes DIR}: runs a {@link DuplicateFinder} under a timeout and Ctrl-C, and prints what it finds. */
@Command(
        name = "dupes",
        description = {
            "Lists the non-empty regular files under DIR that have identical content.",
            "Symbolic links under DIR are not followed. Unreadable files are reported and skipped."
        },
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {
            "0:The search finished",
            "1:DIR cannot be read, or the result cannot be written",
            "2:Bad arguments",
            "124:Timed out",
            "130:Cancelled by Ctrl-C"
        })
public final class DupesCommand implements Callable<Integer> {
    private static final int OPEN_FILES = 16;
    private static final Duration REDRAW_INTERVAL = Duration.ofMillis(100);
    private static final int TIMED_OUT = 124;
    private static final int CANCELLED = 130;

    @Parameters(paramLabel = "DIR", description = "The directory to search.")
    private String directory = "";

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = DurationConverter.class,
            description = "Give up after this long, such as 250ms, 5s or 2m.")
    private Duration timeout = ChronoUnit.FOREVER.getDuration();

    DupesCommand() {}

    @Override
    public Integer call() {
        var root = SearchRoot.ofArgument(directory);
        // Java cannot ask whether standard error is a terminal, so ./demo says.
        var progress = new Progress(root, System.err, Boolean.getBoolean("demo.terminal"));
        try {
            checkReadable(root);
        } catch (IOException failure) {
            progress.cannotStart(failure);
            return ExitCode.SOFTWARE;
        }

        try (var scope = CoroutineScope.supervised()) {
            var search = scope.async(Start.LAZY, () -> search(root, progress));
            Runtime.getRuntime().addShutdownHook(new Thread(search::cancelAndJoin)); // Ctrl-C
            var groups = search.await();
            progress.erase();
            Listing.write(groups, root, new FileOutputStream(FileDescriptor.out));
            progress.finished(groups);
            return ExitCode.OK;
        } catch (TimedOutException _) {
            progress.stopped("timed out");
            return TIMED_OUT;
        } catch (CancellationException _) {
            return CANCELLED;
        } catch (IOException failure) {
            progress.stopped("cannot write the result (" + failure.getMessage() + ")");
            return ExitCode.SOFTWARE;
        }
    }

    private List<Group> search(SearchRoot root, Progress progress) {
        try {
            return withTimeout(timeout, () -> {
                launchDaemon(() -> {
                    while (true) {
                        progress.redraw();
                        delay(REDRAW_INTERVAL);
                    }
                });
                return DuplicateFinder.find(root.path(), OPEN_FILES, progress);
            });
        } catch (CancelledError cancelled) {
            progress.stopped("cancelled"); // said here, because the JVM exits as soon as this coroutine ends
            throw cancelled;
        }
    }

    private void checkReadable(SearchRoot root) throws IOException {
        if (directory.isEmpty()) {
            throw new IOException("the name is empty; use . for the current directory");
        }
        if (!Files.readAttributes(root.path(), BasicFileAttributes.class).isDirectory()) {
            throw new NotDirectoryException(directory);
        }
        root.path().getFileSystem().provider().checkAccess(root.path(), AccessMode.READ, AccessMode.EXECUTE);
    }
}
