import static dev.weft.test.TestCoroutines.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.weft.TimedOutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class ShopTest {
    @Test
    void asksAllSuppliersAtOnce() {
        runTest(() -> {
            assertEquals(9, Shop.cheapest(List.of(Shop.supplier(12, 3), Shop.supplier(9, 4))));
            assertEquals(Duration.ofSeconds(4), currentTime());
        });
    }

    @Test
    void givesUpAfterFiveSeconds() {
        runTest(() -> {
            assertThrows(TimedOutException.class, () -> Shop.cheapest(List.of(Shop.supplier(9, 3600))));
            assertEquals(Duration.ofSeconds(5), currentTime());
        });
    }

    @Test
    void aFailureCancelsTheOthers() {
        Callable<Integer> broken = () -> {
            throw new IllegalStateException("sold out");
        };
        runTest(() -> {
            assertThrows(IllegalStateException.class, () -> Shop.cheapest(List.of(Shop.supplier(9, 4), broken)));
            assertEquals(Duration.ZERO, currentTime());
        });
    }
}
