package dev.weft.shop;

import dev.weft.shop.Orders.Order;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.context.annotation.Profile;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.stereotype.Service;

/**
 * {@link CoroutineCheckout} without Weft. After the deadline its transaction runs on, so a 504 may have stored the order.
 * For that reason it cannot try a slow attempt again.
 */
@Service
@Profile("futures")
class FutureCheckout implements Checkout {
    private final Futures futures;
    private final Orders orders;

    FutureCheckout(Futures futures, Orders orders) {
        this.futures = futures;
        this.orders = orders;
    }

    @Override
    public Order place(int product, boolean slow, Duration deadline) throws NoSuchProductException {
        long end = System.nanoTime() + deadline.toNanos();
        for (long pause = FIRST_PAUSE.toNanos(); ; pause = Math.min(2 * pause, LONGEST_PAUSE.toNanos())) {
            try {
                return Futures.await(
                        futures.start(() -> orders.place(product, slow)), Duration.ofNanos(end - System.nanoTime()));
            } catch (ConcurrencyFailureException _) {
                var paused = Futures.after(
                        Duration.ofNanos(ThreadLocalRandom.current().nextLong(pause / 2, pause)));
                Futures.await(paused, Duration.ofNanos(end - System.nanoTime()));
            }
        }
    }
}
