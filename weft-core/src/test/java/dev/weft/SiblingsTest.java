package dev.weft;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A worker runs queued siblings in a batch, and they leave their parent together. */
class SiblingsTest extends TracedTest {
    private static final int SIBLINGS = 1_000;
    private static final int ROUNDS = STRESS ? 2_000 : 20;

    @RegisterExtension
    final Seeds seeds = new Seeds();

    @Test
    void supervisorCompletesOnceAfterSiblingsThatSuspendFailOrBlock() {
        for (int round = 0; round < ROUNDS; round++) {
            var family = new Family();
            handled.clear();
            family.run(() -> supervisorScope(() -> family.launchSiblings(true)));
            assertThat(family.bodies).hasValue(SIBLINGS);
            assertThat(handled).hasSize(family.failures.get()).containsOnly(first);
            assertTrace("COMPLETED with 0 siblings left");
        }
    }

    @Test
    void parentCompletesOnceAfterSiblingsThatSuspendOrBlock() {
        for (int round = 0; round < ROUNDS; round++) {
            var family = new Family();
            family.run(() -> family.launchSiblings(false));
            assertThat(family.bodies).hasValue(SIBLINGS);
            assertThat(handled).isEmpty();
            assertTrace("COMPLETED with 0 siblings left");
        }
    }

    @Test
    void parentFailsOnceAfterSiblingsThatSuspendFailOrBlock() {
        for (int round = 0; round < ROUNDS; round++) {
            var family = new Family();
            handled.clear();
            family.run(() -> family.launchSiblings(true));
            assertThat(handled).containsExactly(first);
            assertTrace("FAILED with 0 siblings left");
        }
    }

    private final class Family {
        final AtomicInteger bodies = new AtomicInteger();
        final AtomicInteger failures = new AtomicInteger();
        private final List<Job> siblings = new ArrayList<>();
        private final CountDownLatch lastBegan = new CountDownLatch(1);
        private final CompletableJob reported = CompletableJob.create();
        private final SplittableRandom random = seeds.nextRound();

        void run(Action<?> body) {
            trace.clear();
            CoroutineScope.global()
                    .launch(handler.plus(Dispatchers.DEFAULT), body)
                    .join();
            reported.join();
        }

        void launchSiblings(boolean someFail) {
            Job parent = currentJob();
            parent.invokeOnCompletion(cause -> {
                log(parent.state() + " with "
                        + siblings.stream().filter(job -> !job.isCompleted()).count() + " siblings left");
                reported.complete();
            });
            for (int i = 1; i < SIBLINGS; i++) {
                int kind = random.nextInt(50);
                siblings.add(launch(() -> act(kind, someFail)));
            }
            siblings.add(launch(() -> {
                bodies.incrementAndGet();
                lastBegan.countDown();
            }));
        }

        private void act(int kind, boolean mayFail) throws InterruptedException {
            switch (kind) {
                case 0 -> yieldNow();
                case 1 -> delay(1);
                case 2 -> lastBegan.await();
                case 3 -> launch(() -> yieldNow());
                default -> {}
            }
            bodies.incrementAndGet();
            if (kind == 4 && mayFail) {
                failures.incrementAndGet();
                throw first;
            }
        }
    }
}
