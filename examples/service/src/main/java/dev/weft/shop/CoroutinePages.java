package dev.weft.shop;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.withTimeout;

import java.time.Duration;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Service;

/** Each child has the request's user and trace. A failure or the deadline stops the other calls, the query too. */
@Service
@Profile("!futures")
class CoroutinePages implements ProductPages {
    private final Catalog catalog;
    private final BackEnds backEnds;

    CoroutinePages(Catalog catalog, BackEnds backEnds) {
        this.catalog = catalog;
        this.backEnds = backEnds;
    }

    @Override
    public Page load(int product, boolean slow, Duration deadline) {
        return withTimeout(deadline, () -> {
            var name = async(() -> catalog.name(product, slow));
            var price = async(() -> backEnds.price(product));
            var rating = async(() -> backEnds.rating(product));
            return new Page(name.await(), price.await(), rating.await());
        });
    }
}
