package dev.weft.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weft.shop.ProductPages.Part;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.net.URLEncoder;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** The client of the two HTTP back ends: ordinary blocking calls. The shop starts both, so it needs no set-up. */
@Component
class BackEnds {
    private final BackEndServer prices = new BackEndServer(product -> 10L * product + ".00");
    private final BackEndServer ratings = new BackEndServer(product -> (3 + Math.floorMod(product, 3)) + " of 5");
    private final RestClient priceClient;
    private final RestClient ratingClient;

    BackEnds(RestClient.Builder http) throws IOException {
        priceClient = http.clone().baseUrl(prices.url()).build();
        ratingClient = http.clone().baseUrl(ratings.url()).build();
    }

    Part price(int product) {
        return ask(priceClient, product);
    }

    Part rating(int product) {
        return ask(ratingClient, product);
    }

    /** Spring adds the current span to the request by itself. */
    private static Part ask(RestClient backEnd, int product) {
        return requireNonNull(backEnd.get()
                .uri("/{product}", product)
                .header(BackEndServer.USER, URLEncoder.encode(Caller.current().user(), UTF_8))
                .retrieve()
                .body(Part.class));
    }

    @PreDestroy
    void stop() {
        prices.stop();
        ratings.stop();
    }
}
