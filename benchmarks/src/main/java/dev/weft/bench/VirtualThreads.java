package dev.weft.bench;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;

/** The frame of every {@link Row#THREADS} contender. */
public final class VirtualThreads {
    private VirtualThreads() {}

    /** Work that may start further virtual threads. */
    @FunctionalInterface
    public interface Work<T> {
        /** Does the work; {@code executor} starts a virtual thread per task. */
        T call(ExecutorService executor) throws Exception;
    }

    /** Runs the work on a virtual thread, and waits for it and every task that it started. */
    public static <T> T run(Work<T> work) throws InterruptedException, ExecutionException {
        var result = new FutureTask<>(() -> {
            try (var executor = Executors.newVirtualThreadPerTaskExecutor()) {
                return work.call(executor);
            }
        });
        Thread.startVirtualThread(result);
        return result.get();
    }
}
