package dev.weft.shop;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.micrometer.context.ContextExecutorService;
import io.micrometer.context.ContextSnapshotFactory;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Profile;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** What the shop needs in place of Weft: tasks with the request's user and trace, and waits with a deadline. */
@Component
@Profile("futures")
class Futures {
    private final Executor executor = ContextExecutorService.wrap(
            Executors.newVirtualThreadPerTaskExecutor(),
            ContextSnapshotFactory.builder().build());

    <T> CompletableFuture<T> start(Callable<T> task) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return task.call();
                    } catch (Exception failure) {
                        throw new CompletionException(failure);
                    }
                },
                executor);
    }

    static CompletableFuture<Boolean> after(Duration pause) {
        return new CompletableFuture<Boolean>().completeOnTimeout(true, pause.toNanos(), NANOSECONDS);
    }

    /** Throws the task's own exception, or a 504. The task is not stopped. */
    static <T extends @Nullable Object> T await(CompletableFuture<T> task, Duration limit)
            throws NoSuchProductException {
        try {
            return task.orTimeout(limit.toNanos(), NANOSECONDS).join();
        } catch (CompletionException failure) {
            switch (failure.getCause()) {
                case NoSuchProductException absent -> throw absent;
                case TimeoutException _ -> throw new ResponseStatusException(HttpStatus.GATEWAY_TIMEOUT);
                case RuntimeException unchecked -> throw unchecked;
                case null, default -> throw failure;
            }
        }
    }
}
