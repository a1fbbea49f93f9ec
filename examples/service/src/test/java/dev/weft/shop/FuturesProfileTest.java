package dev.weft.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** The benchmark's peer must do the same work. */
@Tag("deep")
class FuturesProfileTest {
    private static final String PATIENTLY = "deadline=100000";

    @Test
    void servesPagesAndRetriesOrdersOnPlainFutures() throws Exception {
        try (var postgres = new Postgres();
                var shop = new RunningShop(
                        "futures",
                        Setup.VIRTUAL_THREADS_UNTUNED,
                        List.of("--spring.datasource.url=" + postgres.url(), "--spring.profiles.active=futures"));
                var clients = Executors.newVirtualThreadPerTaskExecutor()) {
            shop.awaitOpen();
            var page = JsonMapper.shared()
                    .readTree(shop.get("ada", "/products/2?" + PATIENTLY).body());
            assertThat(page.findValuesAsString("value")).containsExactly("Shuttle", "20.00", "5 of 5");
            assertThat(page.findValuesAsString("user")).hasSize(3).containsOnly("ada");
            assertThat(shop.post("ada", "/orders?product=99&" + PATIENTLY).statusCode())
                    .isEqualTo(404);

            var lock = postgres.lock("shop_order");
            var ada = clients.submit(() -> shop.post("ada", "/orders?product=1&" + PATIENTLY));
            var bo = clients.submit(() -> shop.post("bo", "/orders?product=1&" + PATIENTLY));
            try (lock) {
                Until.holds(() -> postgres.waitingForLocks().stream()
                                .filter(waiter -> waiter.contains("insert"))
                                .count()
                        == 2);
            }
            assertThat(List.of(ada.get().statusCode(), bo.get().statusCode())).containsOnly(200);
            assertThat(postgres.column("select customer from shop_order")).containsExactlyInAnyOrder("ada", "bo");
            assertThat(postgres.column("select sum(sold) from shop_sales")).containsExactly("2");

            assertThat(shop.get("ada", "/products/1?slow=true&deadline=50").statusCode())
                    .isEqualTo(504);
        }
    }
}
