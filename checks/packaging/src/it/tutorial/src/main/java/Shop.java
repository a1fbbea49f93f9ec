import static dev.weft.Coroutines.*;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;

class Shop {
    static int cheapest(List<Callable<Integer>> suppliers) {
        return withTimeout(Duration.ofSeconds(5), () -> {
            var prices = suppliers.stream().map(supplier -> async(supplier)).toList();
            return Collections.min(awaitAll(prices));
        });
    }

    static Callable<Integer> supplier(int price, int seconds) {
        return () -> {
            delay(Duration.ofSeconds(seconds)); // stands for a request
            return price;
        };
    }

    void main() {
        IO.println("cheapest: " + cheapest(List.of(supplier(12, 1), supplier(9, 1), supplier(15, 1))));
    }
}
