package dev.weft.cluster;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeoutOrNull;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A {@link Worker}, seen from the demo. */
final class WorkerProcess implements AutoCloseable {
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(15);

    private final String name;
    private final Process process;
    private boolean killed;

    /** Starts a JVM like this one. */
    WorkerProcess(String name, List<String> arguments) throws IOException {
        this.name = name;
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Worker.class.getName(), name));
        command.addAll(arguments);
        process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    String name() {
        return name;
    }

    long pid() {
        return process.pid();
    }

    /** Gives it no chance to commit, or to leave its group. */
    void kill() {
        killed = true;
        await(process.destroyForcibly().onExit());
    }

    /** Ends its input, on which it drains. Returns whether it then ended well. */
    boolean drain() throws IOException {
        process.getOutputStream().close();
        return withTimeoutOrNull(TIME_TO_LEAVE, () -> await(process.onExit())) != null && process.exitValue() == 0;
    }

    void checkAlive() throws IOException {
        if (!killed && !process.isAlive()) {
            throw new IOException("worker " + name + " ended by itself, with status " + process.exitValue());
        }
    }

    @Override
    public void close() throws IOException {
        try {
            process.getOutputStream().close();
            nonCancellable(() -> withTimeoutOrNull(TIME_TO_LEAVE, () -> await(process.onExit())));
        } finally {
            process.destroyForcibly();
        }
    }
}
