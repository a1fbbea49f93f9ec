package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.future;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ForkJoinPoolTest extends TracedTest {
    @AutoClose("shutdownNow")
    private final ForkJoinPool pool = new ForkJoinPool(1);

    private final Dispatcher dispatcher = Dispatchers.from(pool);

    @Test
    void coroutineMayJoinWorkOfItsOwnPoolAsAPlainTaskMay() throws Exception {
        coroutineScope(() -> launch(dispatcher, () -> {
            log(CompletableFuture.supplyAsync(() -> "future", pool).join());
            log(pool.submit(() -> "task").get());
            log(future(dispatcher, () -> "coroutine").get());
            log(await(CompletableFuture.supplyAsync(() -> "awaited", pool)));
        }));
        log(withContext(
                dispatcher,
                () -> CompletableFuture.supplyAsync(() -> "guest", pool).join()));
        assertTrace("future", "task", "coroutine", "awaited", "guest");
    }

    @Test
    void plainTaskMayWaitForACoroutineOfItsOwnPool() throws Exception {
        var result = CompletableFuture.supplyAsync(
                () -> coroutineScope(() -> async(dispatcher, () -> "child").await()), pool);
        assertThat(result.get()).isEqualTo("child");
    }

    @Test
    void otherBlockingKeepsThePoolsLimit() {
        withContext(dispatcher, () -> {
            for (int i = 0; i < 3; i++) {
                launch(() -> {
                    log("in");
                    Thread.sleep(10);
                    log("out");
                });
            }
        });
        assertTrace("in", "out", "in", "out", "in", "out");
    }
}
