package dev.weft.internal.engine;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** No worker comes back for more unless a test says so, as if all work blocked. So each piece needs one sent for it. */
class BacklogTest {
    @Test
    void workThatArrivesAsTheWorkerLeavesGetsAWorkerToo() {
        explore(() -> {
            var carriers = new Carriers();
            carriers.launch(carriers.own);

            together(() -> carriers.runWorker(carriers.own), () -> carriers.launch(carriers.own));

            carriers.assertEachRunsOnce(2);
        });
    }

    @Test
    void workThatIsStolenWhileBothBacklogsGrowRunsOnce() {
        explore(() -> {
            var carriers = new Carriers();
            for (int i = 0; i < 3; i++) {
                carriers.launch(carriers.other);
            }

            together(
                    () -> carriers.runWorker(carriers.other),
                    () -> carriers.launch(carriers.other),
                    () -> carriers.launch(carriers.own));

            carriers.assertEachRunsOnce(5);
        });
    }

    @Test
    void workerThatComesBackForMoreLeavesNoWorkWithoutAWorker() {
        explore(() -> {
            var carriers = new Carriers();
            carriers.launch(carriers.own);

            together(
                    () -> Carriers.perform(carriers.own.pollIf(_ -> true)),
                    () -> carriers.runWorker(carriers.own),
                    () -> carriers.launch(carriers.own));

            carriers.assertEachRunsOnce(2);
        });
    }

    /** Two backlogs. Every worker arrives on the carrier of the first, and so steals from the other. */
    private static final class Carriers implements Backlog.Help {
        final Backlog own = new Backlog(this);
        final Backlog other = new Backlog(this);
        private final AtomicBoolean sentToOwn = new AtomicBoolean();
        private final AtomicBoolean sentToOther = new AtomicBoolean();
        private final AtomicInteger done = new AtomicInteger();

        void launch(Backlog backlog) {
            var begun = new AtomicBoolean();
            backlog.add(() -> {
                assertFalse(begun.getAndSet(true), "it runs twice");
                done.incrementAndGet();
                return null;
            });
        }

        boolean runWorker(Backlog backlog) {
            boolean wasSent = sentTo(backlog).getAndSet(false);
            if (wasSent) {
                perform(backlog.take());
            }
            return wasSent;
        }

        static void perform(Work work) {
            if (work != null) {
                work.perform();
            }
        }

        void assertEachRunsOnce(int launched) {
            boolean ran;
            do {
                ran = runWorker(own) || runWorker(other);
            } while (ran);
            assertEquals(launched, done.get());
        }

        @SuppressWarnings("ReferenceEquality")
        private AtomicBoolean sentTo(Backlog backlog) {
            return backlog == own ? sentToOwn : sentToOther;
        }

        @Override
        public void sendWorker(Backlog backlog) {
            assertFalse(sentTo(backlog).getAndSet(true), "a second worker is on its way");
        }

        @Override
        public void wakeCarrier() {}

        @Override
        public Backlog callersBacklog() {
            return own;
        }
    }
}
