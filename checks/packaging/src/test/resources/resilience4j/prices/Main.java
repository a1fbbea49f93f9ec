package prices;

import static dev.weft.resilience4j.Resilience4j.withBulkhead;
import static dev.weft.resilience4j.Resilience4j.withCircuitBreaker;

import dev.weft.resilience4j.Resilience4j;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;

/** Makes one call, and prints how many the breaker has counted. */
public final class Main {
    void main() {
        var breaker = CircuitBreaker.ofDefaults("prices");
        var bulkhead = Bulkhead.ofDefaults("prices");
        String module = withCircuitBreaker(
                breaker,
                () -> withBulkhead(
                        bulkhead, () -> Resilience4j.class.getModule().getName()));
        IO.println(module + " " + breaker.getMetrics().getNumberOfSuccessfulCalls());
    }
}
