package dev.weft.shop;

import static java.util.concurrent.CompletableFuture.allOf;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micrometer.context.ContextExecutorService;
import io.micrometer.context.ContextSnapshotFactory;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import org.springframework.context.annotation.Profile;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** {@link CoroutinePages} without Weft, as the benchmark's peer. After the deadline its calls run on. */
@Service
@Profile("futures")
class FuturePages implements ProductPages {
    private final Executor executor = ContextExecutorService.wrap(
            Executors.newVirtualThreadPerTaskExecutor(),
            ContextSnapshotFactory.builder().build());
    private final Catalog catalog;
    private final BackEnds backEnds;

    FuturePages(Catalog catalog, BackEnds backEnds) {
        this.catalog = catalog;
        this.backEnds = backEnds;
    }

    @Override
    public Page load(int product, boolean slow, Duration deadline) throws NoSuchProductException {
        var name = supplyAsync(() -> name(product, slow), executor);
        var price = supplyAsync(() -> backEnds.price(product), executor);
        var rating = supplyAsync(() -> backEnds.rating(product), executor);
        try {
            allOf(name, price, rating)
                    .orTimeout(deadline.toMillis(), MILLISECONDS)
                    .join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof NoSuchProductException absent) {
                throw absent;
            }
            throw failure.getCause() instanceof TimeoutException
                    ? new ResponseStatusException(HttpStatus.GATEWAY_TIMEOUT)
                    : failure;
        }
        return new Page(name.join(), price.join(), rating.join());
    }

    private Part name(int product, boolean slow) {
        try {
            return catalog.name(product, slow);
        } catch (NoSuchProductException absent) {
            throw new CompletionException(absent);
        }
    }
}
