package dev.weft.soak;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The other parties of all timed operations, which act one at a time on a plain thread. As coroutines they would queue
 * for a busy carrier, and lose nearly every race against a timeout.
 */
final class Peers {
    private static final ScheduledExecutorService THREAD =
            Executors.newSingleThreadScheduledExecutor(Thread.ofPlatform()
                    .name("soak-peer")
                    .inheritInheritableThreadLocals(false)
                    .daemon()
                    .factory());

    private Peers() {}

    /** The action must not block. */
    static <T> CompletableFuture<T> after(Duration pause, Supplier<T> action) {
        return CompletableFuture.supplyAsync(action, task -> {
            var _ = THREAD.schedule(task, pause.toNanos(), TimeUnit.NANOSECONDS);
        });
    }
}
