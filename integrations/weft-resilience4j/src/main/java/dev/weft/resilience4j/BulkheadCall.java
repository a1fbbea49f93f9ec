package dev.weft.resilience4j;

import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withContext;

import dev.weft.Dispatchers;
import dev.weft.Task;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadFullException;
import org.jspecify.annotations.Nullable;

/** One call through a bulkhead. */
final class BulkheadCall {
    private final Bulkhead bulkhead;

    /** It is no result of {@code withContext}, which drops its result if the caller is cancelled on the way back. */
    private boolean permitted;

    BulkheadCall(Bulkhead bulkhead) {
        this.bulkhead = bulkhead;
    }

    <T extends @Nullable Object, X extends Exception> T run(Task<T, X> body) throws X {
        try {
            return CallScope.run(() -> {
                acquire();
                return body.call();
            });
        } finally {
            if (permitted) {
                nonCancellable(bulkhead::onComplete); // it runs the bulkhead's listeners
            }
        }
    }

    private void acquire() {
        if (bulkhead.getBulkheadConfig().getMaxWaitDuration().isZero()) {
            tryAcquire();
        } else {
            withContext(Dispatchers.IO, this::tryAcquire); // those that it waits for may need the caller's turn
        }
        ensureActive(); // an interrupted wait looks like a full bulkhead
        if (!permitted) {
            throw BulkheadFullException.createBulkheadFullException(bulkhead);
        }
    }

    private void tryAcquire() {
        permitted = bulkhead.tryAcquirePermission();
    }
}
