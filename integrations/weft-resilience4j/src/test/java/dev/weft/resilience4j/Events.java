package dev.weft.resilience4j;

import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.event.CircuitBreakerOnErrorEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a breaker or a bulkhead publishes from now on, by name. */
final class Events {
    private Events() {}

    static List<String> of(CircuitBreaker breaker) {
        List<String> events = new CopyOnWriteArrayList<>();
        breaker.getEventPublisher()
                .onEvent(event -> events.add(
                        event instanceof CircuitBreakerOnErrorEvent error
                                ? error.getThrowable().getClass().getSimpleName()
                                : event.getEventType().name()));
        return events;
    }

    static List<String> of(Bulkhead bulkhead) {
        List<String> events = new CopyOnWriteArrayList<>();
        bulkhead.getEventPublisher()
                .onEvent(event -> events.add(event.getEventType().name()));
        return events;
    }
}
