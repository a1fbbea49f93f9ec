package dev.weft.shop;

import java.util.concurrent.Callable;

/** Waits for something in another process, which sends no signal. The test's time limit ends the wait. */
final class Until {
    private Until() {}

    static void holds(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(10);
        }
    }
}
