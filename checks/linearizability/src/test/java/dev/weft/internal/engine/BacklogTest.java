package dev.weft.internal.engine;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Here no worker comes back for more, as if all work blocked. So only scouts can empty the backlog. */
class BacklogTest {
    @Test
    void workThatArrivesAsTheScoutLeavesGetsAScoutToo() {
        explore(() -> {
            var scout = new AtomicReference<Assignment>();
            var backlog = new Backlog(sent -> assertNull(scout.getAndSet(sent), "a second scout"));
            var done = new AtomicInteger();
            backlog.add(counting(done));

            together(() -> run(scout), () -> backlog.add(counting(done)));
            while (scout.get() != null) {
                run(scout);
            }

            assertEquals(2, done.get());
        });
    }

    private static Work counting(AtomicInteger done) {
        return () -> {
            done.incrementAndGet();
            return null;
        };
    }

    private static void run(AtomicReference<Assignment> scout) {
        if (scout.getAndSet(null) instanceof Assignment sent && sent.take() instanceof Work work) {
            work.perform();
        }
    }
}
