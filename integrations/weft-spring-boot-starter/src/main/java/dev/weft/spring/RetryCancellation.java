package dev.weft.spring;

import dev.weft.CancelledError;
import dev.weft.Coroutines;
import org.springframework.context.ApplicationListener;
import org.springframework.resilience.retry.MethodRetryEvent;

/**
 * Ends the attempts of a {@code @Retryable} method in a cancelled coroutine. Spring has no application-wide retry
 * policy, but it publishes each failure on the failing thread before it backs off, and lets through what a listener
 * throws.
 */
final class RetryCancellation implements ApplicationListener<MethodRetryEvent> {
    @Override
    public void onApplicationEvent(MethodRetryEvent event) {
        Throwable failure = event.getFailure();
        if (event.isRetryAborted()) {
            Coroutines.ensureActive(); // Spring would answer an interrupted back-off with the attempt's failure
        } else if (failure instanceof CancelledError || !Coroutines.isActive()) {
            RetryCancellation.<RuntimeException>rethrow(failure);
        }
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    /** The caller gets what the method threw, so a checked exception is one that it declares. */
    @SuppressWarnings("unchecked")
    private static <X extends Throwable> void rethrow(Throwable failure) throws X {
        throw (X) failure;
    }
}
