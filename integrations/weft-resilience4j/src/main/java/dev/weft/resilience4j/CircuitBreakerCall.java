package dev.weft.resilience4j;

import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.timeLeft;

import dev.weft.CancelledError;
import dev.weft.Task;
import dev.weft.TimedOutException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreaker.State;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One call through a circuit breaker. Once it has a permission, the breaker hears of its end exactly once. It does so in
 * {@code nonCancellable}, because the breaker runs its listeners on the calling thread.
 */
final class CircuitBreakerCall {
    private final CircuitBreaker breaker;
    private boolean permitted;
    private boolean beganClosed;
    private long start;

    CircuitBreakerCall(CircuitBreaker breaker) {
        this.breaker = breaker;
    }

    <T extends @Nullable Object, X extends Exception> T run(Task<T, X> body) throws X {
        try {
            T result = CallScope.run(() -> {
                acquire();
                return body.call();
            });
            nonCancellable(() -> breaker.onResult(elapsed(), breaker.getTimestampUnit(), result));
            return result;
        } catch (Throwable thrown) {
            if (permitted) {
                Exception counted = exceptionToCount(thrown);
                nonCancellable(() -> end(counted));
            }
            throw thrown;
        }
    }

    private void acquire() {
        breaker.acquirePermission();
        permitted = true;
        beganClosed = breaker.getState() == State.CLOSED;
        start = breaker.getCurrentTimestamp();
    }

    /** Null if the call's end says nothing about the service that it called. */
    private @Nullable Exception exceptionToCount(Throwable thrown) {
        boolean cancelled = !isActive();
        boolean timedOut = cancelled && timeLeft().filter(Duration::isZero).isPresent();
        return switch (thrown) {
            case CancelledError _ when timedOut -> recordedTimeout();
            case InterruptedException _ -> null;
            case Exception failure when timedOut || !cancelled -> failure;
            default -> null;
        };
    }

    /** A breaker takes an exception that it neither records nor ignores for a success, which a timeout must not be. */
    private @Nullable Exception recordedTimeout() {
        String message = "Time ran out in a call through the circuit breaker '" + breaker.getName() + "'";
        CircuitBreakerConfig config = breaker.getCircuitBreakerConfig();
        for (Exception timeout : List.of(new TimedOutException(message), new TimeoutException(message))) {
            if (config.getIgnoreExceptionPredicate().test(timeout)
                    || config.getRecordExceptionPredicate().test(timeout)) {
                return timeout;
            }
        }
        return null;
    }

    private void end(@Nullable Exception counted) {
        if (counted != null) {
            breaker.onError(elapsed(), breaker.getTimestampUnit(), counted);
        } else if (!beganClosed || breaker.getState() != State.HALF_OPEN) { // or it would allow a probe too many
            breaker.releasePermission();
        }
    }

    private long elapsed() {
        return breaker.getCurrentTimestamp() - start;
    }
}
