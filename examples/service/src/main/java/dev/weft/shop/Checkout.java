package dev.weft.shop;

import dev.weft.shop.Orders.Order;
import java.time.Duration;

/** Places an order under a deadline, and tries again if its transaction conflicts with another. */
interface Checkout {
    /** The pause before the first retry. It doubles up to {@link #LONGEST_PAUSE}. */
    Duration FIRST_PAUSE = Duration.ofMillis(2);

    Duration LONGEST_PAUSE = Duration.ofMillis(100);

    /** With {@code slow}, the transaction takes longer than any deadline. */
    Order place(int product, boolean slow, Duration deadline) throws NoSuchProductException;
}
