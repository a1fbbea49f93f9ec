package dev.weft.shop;

import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;

/** The base of a test class that starts one shop for each {@link Setup}. It removes the shop and its schema. */
abstract class ShopInEachSetup {
    static RunningShop shop;
    static Postgres postgres;

    @Parameter
    Setup setup;

    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        try (var _ = postgres;
                var _ = shop) {
            postgres = null;
            shop = null;
        }
    }
}
