package dev.weft.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.internal.util.Daemons;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class CarrierTest {
    @Test
    void threadsThatAreWokenTogetherKeepTheirOrderAndABatchGoesFirst() {
        var carrier = new Carrier(new CarrierPool(-1, new Platform()), "idle", false);
        Runnable first = () -> {};
        Runnable second = () -> {};
        Runnable third = () -> {};
        carrier.runNext(first);
        carrier.runNext(second);
        carrier.runNext(third);
        assertThat(carrier.queue).containsExactly(second, third);

        carrier.launch(() -> null);
        assertThat(carrier.takeNext()).isInstanceOf(Batch.class);
        assertThat(carrier.queue).containsExactly(second, third, first);
    }

    @Test
    void aSpareThatStepsDownLeavesItsTasksToTheOthers() throws InterruptedException {
        var pool = new CarrierPool(-1, new Platform()); // so that any carrier is one too many, and none is woken
        var spare = Daemons.detach(new Carrier(pool, "spare", true));
        int tasks = 100;
        var ran = new CountDownLatch(tasks);
        pool.submit(() -> {
            for (int i = 0; i < tasks; i++) {
                spare.queue.add(ran::countDown);
            }
        });
        spare.start();
        spare.join();

        assertThat(ran.getCount()).as("left undone by the spare").isPositive();
        for (Runnable task = pool.pollShared(); task != null; task = pool.pollShared()) {
            task.run();
        }
        assertThat(ran.getCount()).as("lost").isZero();
    }
}
