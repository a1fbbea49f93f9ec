package dev.weft.examples.form;

import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;

import dev.weft.examples.Display;
import dev.weft.swing.SwingDispatchers;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** {@code ./demo form}: opens a {@link TeamWindow} and waits until it is closed. */
@Command(name = "form", description = "Opens a validated form, and a table that loads from a slow server.")
public final class FormCommand implements Callable<Integer> {
    private static final Duration LATENCY = Duration.ofMillis(1500);

    FormCommand() {}

    @Override
    public Integer call() {
        var problem = Display.problem();
        if (problem.isPresent()) {
            System.err.println("demo form: " + problem.get());
            return ExitCode.SOFTWARE;
        }
        runBlocking(() -> withContext(SwingDispatchers.swing(), () -> TeamWindow.open(new Server(LATENCY)))
                .scope
                .job()
                .join());
        return ExitCode.OK;
    }
}
