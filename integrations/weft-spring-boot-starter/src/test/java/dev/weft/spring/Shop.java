package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Deferred;
import dev.weft.Dispatchers;
import dev.weft.OutcomeUnknownException;
import dev.weft.Start;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import dev.weft.reactor.Reactor;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.MDC;
import org.springframework.http.ResponseEntity;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The controller that both web stacks serve. */
@RestController
class Shop {
    record Item(int id) {}

    static final class SoldOut extends Exception {
        private static final long serialVersionUID = 1L;
    }

    final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    final AtomicInteger emitted = new AtomicInteger();
    volatile Thread producer;

    private final CoroutineScope scope;
    private final Tracer tracer;
    private final ObservationRegistry observations;

    Shop(CoroutineScope scope, Tracer tracer, ObservationRegistry observations) {
        this.scope = scope;
        this.tracer = tracer;
        this.observations = observations;
    }

    private String identity() {
        return SecurityContextHolder.getContext().getAuthentication().getName() + " "
                + tracer.currentSpan().context().traceId() + " " + MDC.get("traceId");
    }

    @GetMapping("/who/child")
    String whoInChild() {
        return coroutineScope(() -> async(() -> async(this::identity).await()).await());
    }

    @GetMapping("/who/impostor")
    String whoAfterAnImpostor() {
        return coroutineScope(() -> {
            launch(() -> SecurityContextHolder.getContext()
                            .setAuthentication(new TestingAuthenticationToken("impostor", "")))
                    .join();
            return async(this::identity).await();
        });
    }

    @GetMapping("/who/deferred")
    Deferred<String> whoInDeferred() {
        return scope.async(this::identity);
    }

    @GetMapping("/who/flow")
    Flow<String> whoInFlow() {
        return Flow.<String>flow(out -> out.emit(identity())).flowOn(Dispatchers.IO);
    }

    @GetMapping("/who/mono")
    Mono<String> whoInMono() {
        return Reactor.mono(this::identity);
    }

    @GetMapping("/mdc")
    String mdc() {
        try (var _ = MDC.putCloseable("order", "7")) {
            return coroutineScope(() -> async(() -> MDC.get("order")).await());
        }
    }

    @GetMapping("/spans")
    List<Boolean> spansOfChildren() {
        return coroutineScope(() -> async(() -> {
                    boolean ofObservation =
                            Observation.createNotStarted("outer", observations).observe(this::isParentInChild);
                    Span span = tracer.nextSpan().start();
                    try (var _ = tracer.withSpan(span)) {
                        return List.of(ofObservation, isParentInChild());
                    } finally {
                        span.end();
                    }
                })
                .await());
    }

    private Boolean isParentInChild() {
        String parent = async(() -> Observation.createNotStarted("inner", observations)
                        .observe(() -> tracer.currentSpan().context().parentId()))
                .await();
        return tracer.currentSpan().context().spanId().equals(parent);
    }

    @GetMapping("/thread")
    boolean onEventLoop() {
        return Schedulers.isInNonBlockingThread();
    }

    @GetMapping("/items")
    Flow<Item> items() {
        return Flow.of(1, 2).map(Item::new);
    }

    @GetMapping("/items/none")
    Flow<Item> noItems() {
        return Flow.empty();
    }

    @GetMapping("/items/entity")
    ResponseEntity<Flow<Item>> itemsInEntity() {
        return ResponseEntity.status(201).header("Shop", "open").body(items());
    }

    @GetMapping("/item")
    Deferred<Item> item() {
        return scope.async(Start.LAZY, () -> new Item(1));
    }

    @GetMapping("/item/null")
    Deferred<Item> noItem() {
        return scope.async(() -> null);
    }

    @GetMapping("/item/entity")
    ResponseEntity<Deferred<Item>> itemInEntity() {
        return ResponseEntity.status(201).header("Shop", "open").body(item());
    }

    @GetMapping("/item/later-entity")
    Deferred<ResponseEntity<Item>> entityInDeferred() {
        return scope.async(
                () -> ResponseEntity.status(201).header("Shop", "open").body(new Item(1)));
    }

    @GetMapping("/endless")
    Flow<Map<String, String>> endless() {
        return Flow.flow(out -> {
            producer = Thread.currentThread();
            emitted.set(0);
            events.add("started");
            try {
                while (true) {
                    out.emit(Map.of("text", "x".repeat(100_000)));
                    emitted.incrementAndGet();
                }
            } finally {
                events.add(Coroutines.isActive() ? "failed" : "cancelled");
            }
        });
    }

    @GetMapping("/silent/flow")
    Flow<Item> silentFlow() {
        return Flow.flow(_ -> waitForever());
    }

    @GetMapping("/silent/deferred")
    Deferred<Item> silentDeferred() {
        return scope.async(new CoroutineName("silent"), this::waitForever);
    }

    private Item waitForever() {
        events.add("started");
        try {
            return awaitCancellation();
        } finally {
            events.add("cancelled");
        }
    }

    @SuppressWarnings("DoNotCallSuggester")
    static Item soldOut() throws SoldOut {
        throw new SoldOut();
    }

    static Item timeOut() {
        return withTimeout(
                Duration.ofMillis(1),
                () -> async(new CoroutineName("secret"), () -> Coroutines.<Item>awaitCancellation())
                        .await());
    }

    @GetMapping("/timeout/child")
    Item timeoutInChild() {
        return timeOut();
    }

    @GetMapping("/timeout/flow")
    Flow<Item> timeoutInFlow() {
        return Flow.flow(out -> out.emit(timeOut()));
    }

    @GetMapping("/timeout/deferred")
    Deferred<Item> timeoutInDeferred() {
        return scope.async(Shop::timeOut);
    }

    @GetMapping("/timeout/future")
    Item timeoutInFuture() {
        return scope.future(Shop::timeOut).join();
    }

    @GetMapping("/timeout/unknown")
    Item timeoutWithUnknownOutcome() {
        try {
            return timeOut();
        } catch (TimedOutException timeout) {
            timeout.addSuppressed(new OutcomeUnknownException("It may be stored", null));
            throw timeout;
        }
    }

    @GetMapping("/timeout/late")
    Flow<Item> timeoutAfterAValue() {
        return Flow.flow(out -> {
            out.emit(new Item(1));
            events.take();
            out.emit(timeOut());
        });
    }

    /** Each way for a child's checked exception to reach Spring. */
    abstract static class Failing {
        @GetMapping("/child")
        Item child() {
            return coroutineScope(() -> async(Shop::soldOut).await());
        }

        @GetMapping("/flow")
        Flow<Item> flow() {
            return Flow.flow(out -> out.emit(child()));
        }

        @GetMapping("/deferred")
        Deferred<Item> deferred() {
            return CoroutineScope.global().async(this::child);
        }

        @GetMapping("/mono")
        Mono<Item> mono() {
            return Mono.fromCallable(this::child).subscribeOn(Schedulers.boundedElastic());
        }

        @GetMapping("/timeout")
        Item timeout() {
            return timeOut();
        }
    }

    @RestController
    @RequestMapping("/local")
    static class WithOwnHandlers extends Failing {
        private final ResponseEntity<String> conflict =
                ResponseEntity.status(409).body("sold out");

        @ExceptionHandler
        @SuppressWarnings({"UnusedMethod", "UnusedVariable"
        }) // being private, it has to be called on the real controller
        private ResponseEntity<String> soldOut(SoldOut failure) {
            return conflict;
        }

        @ExceptionHandler
        ResponseEntity<String> anything(Exception failure) {
            return ResponseEntity.status(500).body(failure.getClass().getSimpleName());
        }
    }

    @RestController
    @RequestMapping("/advised")
    static class Advised extends Failing {}

    @RestControllerAdvice(assignableTypes = Advised.class)
    static class Advice {
        @ExceptionHandler(SoldOut.class)
        ResponseEntity<String> soldOut() {
            return ResponseEntity.status(409).body("sold out");
        }

        @ExceptionHandler
        ResponseEntity<String> anything(Exception failure) {
            return ResponseEntity.status(500).body(failure.getClass().getSimpleName());
        }
    }
}
