package dev.weft.shop;

import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.OutcomeUnknownException;
import dev.weft.Retry;
import dev.weft.TimedOutException;
import dev.weft.shop.Orders.Order;
import java.time.Duration;
import org.springframework.context.annotation.Profile;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.stereotype.Service;

/**
 * A transaction that times out has stored nothing, so it is safe to try again. One whose commit has begun is not cut
 * off: its caller gets the order, though late.
 */
@Service
@Profile("!futures")
class CoroutineCheckout implements Checkout {
    private static final Retry UNTIL_THE_DEADLINE = Retry.times(Long.MAX_VALUE)
            .backoff(FIRST_PAUSE, LONGEST_PAUSE)
            .jitter(0.5)
            .when(failure -> failure instanceof ConcurrencyFailureException || failure instanceof TimedOutException);

    private final Orders orders;

    CoroutineCheckout(Orders orders) {
        this.orders = orders;
    }

    @Override
    public Order place(int product, boolean slow, Duration deadline) throws NoSuchProductException {
        Duration eachAttempt = deadline.dividedBy(2);
        try {
            return withTimeout(
                    deadline,
                    () -> retry(UNTIL_THE_DEADLINE, () -> withTimeout(eachAttempt, () -> orders.place(product, slow))));
        } catch (RuntimeException failure) {
            if (OutcomeUnknownException.isIn(failure)) {
                throw new OutcomeUnknownException(
                        "The order may have been stored. Look at GET /orders before you order again", failure);
            }
            if (failure instanceof ConcurrencyFailureException) {
                // A failure that meets the deadline comes out in place of the timeout.
                throw new TimedOutException("No time was left to try again after a conflict");
            }
            throw failure;
        }
    }
}
