package dev.weft.resilience4j;

import static java.util.Objects.requireNonNull;

import dev.weft.Action;
import dev.weft.Task;
import dev.weft.annotation.Waits;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import org.jspecify.annotations.Nullable;

/**
 * Makes calls through a circuit breaker or a bulkhead. Use these in place of Resilience4j's own {@code execute} and
 * {@code decorate} methods, which know nothing of cancellation.
 *
 * {@snippet :
 * String price = withTimeout(ofSeconds(1), () -> withCircuitBreaker(breaker, () -> prices.get(item)));
 * }
 *
 * <p>Both are scope functions, and work on any thread. The call lasts until the body and its children have ended, and
 * then its permission goes back, however they ended. As under a timeout, a body that returns keeps its result unless a
 * cancellation has cut something in it short. A caller that is cancelled already takes no permission.
 */
public final class Resilience4j {
    private Resilience4j() {}

    /**
     * Runs the body if the breaker permits it, and tells the breaker how it ended.
     *
     * <table>
     *   <caption>What the breaker counts</caption>
     *   <tr><th>The call<th>Counts as
     *   <tr><td>Returns a whole result, or throws an exception<td>What the breaker's configuration says
     *   <tr><td>Is cut short by a {@code withTimeout} around it, however far out<td>A failure
     *   <tr><td>Is cancelled otherwise, as when it loses a {@code race}<td>Nothing
     *   <tr><td>Throws an {@code Error}<td>Nothing
     * </table>
     *
     * <p>The breaker sees such a timeout as a {@link dev.weft.TimedOutException}, or as a {@link
     * java.util.concurrent.TimeoutException} if it records only that. If it records neither, or ignores them, the call
     * counts as nothing.
     *
     * <p>A cancelled call has timed out if no {@linkplain dev.weft.Coroutines#timeLeft time is left} when it ends. So
     * the loser of a race is a failure if it outlasts the deadline too. {@code Flow.timeout} sets no deadline, and a
     * call that it ends counts as nothing.
     *
     * @throws io.github.resilience4j.circuitbreaker.CallNotPermittedException if the breaker is open, or has as many
     *     probes as it allows
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T withCircuitBreaker(
            CircuitBreaker breaker, Task<T, X> body) throws X {
        requireNonNull(breaker, "breaker must not be null");
        requireNonNull(body, "body must not be null");
        return new CircuitBreakerCall(breaker).run(body);
    }

    /** As {@link #withCircuitBreaker(CircuitBreaker, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void withCircuitBreaker(CircuitBreaker breaker, Action<X> body) throws X {
        withCircuitBreaker(breaker, asTask(body));
    }

    /**
     * Runs the body once the bulkhead has room for it, waiting for up to its {@code maxWaitDuration} of real time.
     *
     * <p>The caller gives up its turn while it waits, and cancellation ends the wait. The bulkhead then publishes a
     * rejection, as it does for every wait that ends with no permission.
     *
     * @throws io.github.resilience4j.bulkhead.BulkheadFullException if no room came in that time
     */
    @Waits
    public static <T extends @Nullable Object, X extends Exception> T withBulkhead(Bulkhead bulkhead, Task<T, X> body)
            throws X {
        requireNonNull(bulkhead, "bulkhead must not be null");
        requireNonNull(body, "body must not be null");
        return new BulkheadCall(bulkhead).run(body);
    }

    /** As {@link #withBulkhead(Bulkhead, Task)}, with no result. */
    @Waits
    public static <X extends Exception> void withBulkhead(Bulkhead bulkhead, Action<X> body) throws X {
        withBulkhead(bulkhead, asTask(body));
    }

    /** The result is null, so that a breaker's {@code recordResult} is not asked about it. */
    private static <X extends Exception> Task<@Nullable Void, X> asTask(Action<X> body) {
        requireNonNull(body, "body must not be null");
        return () -> {
            body.run();
            return null;
        };
    }
}
