package dev.weft.examples.search;

import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import dev.weft.examples.Display;
import dev.weft.swing.SwingDispatchers;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** {@code ./demo search DIR}: opens a {@link SearchWindow} and waits until it is closed. */
@Command(name = "search", description = "Opens a window that searches the text of the files under DIR as you type.")
public final class SearchCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "The directory to search.")
    private String directory = "";

    SearchCommand() {}

    @Override
    public Integer call() {
        var problem = directoryProblem().or(Display::problem);
        if (problem.isPresent()) {
            System.err.println("demo search: " + problem.get().replaceAll("\\p{Cntrl}", "?"));
            return ExitCode.SOFTWARE;
        }
        return runBlocking(() -> {
            var window = withContext(SwingDispatchers.swing(), () -> SearchWindow.open(Path.of(directory)));
            window.scope.job().join();
            return ExitCode.OK;
        });
    }

    private Optional<String> directoryProblem() {
        if (directory.isEmpty()) {
            return Optional.of("the name is empty; use . for the current directory");
        }
        try {
            var root = Path.of(directory);
            if (!Files.isDirectory(root)) {
                return Optional.of(directory + (Files.exists(root) ? ": not a directory" : ": no such directory"));
            }
            return Files.isReadable(root) ? Optional.empty() : Optional.of(directory + ": permission denied");
        } catch (InvalidPathException invalid) {
            return Optional.of(directory + ": " + invalid.getReason());
        }
    }
}
