package dev.weft.internal.engine;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A launcher adds work just as a carrier drops the emptied batch. Real threads all but never meet in that window. */
class BatchTest {
    private static final Work FIRST = () -> null;
    private static final Work LATE = () -> null;

    @Test
    void exactlyOneSideQueuesLateWork() {
        explore(() -> assertEquals(1, timesQueued(false)));
    }

    @Test
    void closingDoesNotHideLateWork() {
        explore(() -> assertEquals(1, timesQueued(true)));
    }

    private static int timesQueued(boolean close) {
        var batch = new Batch(FIRST, 2);
        batch.claim(0, FIRST);
        var queued = new AtomicInteger();
        together(() -> queued.addAndGet(batch.staysQueued() ? 1 : 0), () -> {
            queued.addAndGet(batch.add(1, LATE) ? 1 : 0);
            if (close) {
                batch.close();
            }
        });
        return queued.get();
    }
}
