package dev.weft.shop;

import static java.util.concurrent.CompletableFuture.allOf;

import java.time.Duration;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Service;

/** {@link CoroutinePages} without Weft, as the benchmark's peer. After the deadline its calls run on. */
@Service
@Profile("futures")
class FuturePages implements ProductPages {
    private final Futures futures;
    private final Catalog catalog;
    private final BackEnds backEnds;

    FuturePages(Futures futures, Catalog catalog, BackEnds backEnds) {
        this.futures = futures;
        this.catalog = catalog;
        this.backEnds = backEnds;
    }

    @Override
    public Page load(int product, boolean slow, Duration deadline) throws NoSuchProductException {
        var name = futures.start(() -> catalog.name(product, slow));
        var price = futures.start(() -> backEnds.price(product));
        var rating = futures.start(() -> backEnds.rating(product));
        Futures.await(allOf(name, price, rating), deadline);
        return new Page(name.join(), price.join(), rating.join());
    }
}
