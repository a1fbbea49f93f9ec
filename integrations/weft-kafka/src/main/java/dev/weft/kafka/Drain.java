package dev.weft.kafka;

import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.flow.Flow;
import java.time.Duration;

/**
 * A gentle stop: no new record begins, the running ones get a grace, what has finished is committed, and only then is the
 * rest cancelled.
 *
 * @param signal its first value begins the drain
 */
record Drain(Flow<?> signal, Duration grace) {
    /** Called by the taker once it gets no more records. It returns at once unless a drain is the reason. */
    static void letRunningRecordsFinish(Settings settings, Backlog<?> backlog) {
        if (settings.options.drain instanceof Drain drain && backlog.isDraining()) {
            withTimeoutOrNull(drain.grace, () -> {
                backlog.awaitNoneRunning();
                return true;
            });
            backlog.commitBeforeCancelling();
        }
    }
}
