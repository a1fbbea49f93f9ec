package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isInCoroutine;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.CompletableJob;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.Task;
import io.github.resilience4j.bulkhead.BulkheadRegistry;
import io.github.resilience4j.bulkhead.annotation.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationImportSelector;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AnnotationAttributes;
import org.springframework.core.type.AnnotationMetadata;
import reactor.core.publisher.Mono;

/** Resilience4j's annotations, as its Spring Boot module sets them up. Each test begins with a half-open breaker. */
class Resilience4jTest {
    private static final int PROBES = 2_000;
    private static final List<String> FALLBACKS = new CopyOnWriteArrayList<>();

    private static ConfigurableApplicationContext application;
    private static Prices prices;
    private static io.github.resilience4j.circuitbreaker.CircuitBreaker breaker;
    private static io.github.resilience4j.bulkhead.Bulkhead bulkhead;

    /** Boot's own search and order, for the few auto-configurations that matter here. */
    static class Selector extends AutoConfigurationImportSelector {
        @Override
        protected List<String> getCandidateConfigurations(
                AnnotationMetadata metadata, AnnotationAttributes attributes) {
            return super.getCandidateConfigurations(metadata, attributes).stream()
                    .filter(name -> name.matches("(?i).*(resilience4j|\\.aop\\.).*"))
                    .toList();
        }

        @Override
        protected AnnotationAttributes getAttributes(AnnotationMetadata metadata) {
            var none = new AnnotationAttributes();
            none.put("exclude", new String[0]);
            none.put("excludeName", new String[0]);
            return none;
        }
    }

    @Import({Selector.class, Prices.class})
    static class Application {}

    static class Prices {
        @CircuitBreaker(name = "prices", fallbackMethod = "listPrice")
        @Bulkhead(name = "prices")
        String get(Task<String, ?> body) throws Exception {
            return body.call();
        }

        @CircuitBreaker(name = "prices", fallbackMethod = "listPrice")
        String getThroughBreaker(Task<String, ?> body) throws Exception {
            return body.call();
        }

        @Bulkhead(name = "prices", fallbackMethod = "listPrice")
        String getThroughBulkhead(Task<String, ?> body) throws Exception {
            return body.call();
        }

        @CircuitBreaker(name = "prices")
        String getWithoutFallback(Task<String, IOException> body) throws IOException {
            return body.call();
        }

        @CircuitBreaker(name = "prices")
        @Bulkhead(name = "prices")
        Deferred<String> deferred(Task<Deferred<String>, RuntimeException> body) {
            return body.call();
        }

        @CircuitBreaker(name = "prices", fallbackMethod = "futureListPrice")
        CompletableFuture<String> future(CompletableFuture<String> price) {
            return price;
        }

        @CircuitBreaker(name = "prices", fallbackMethod = "monoListPrice")
        @Bulkhead(name = "prices")
        Mono<String> mono(Mono<String> price) {
            return price;
        }

        String listPrice(Throwable thrown) {
            FALLBACKS.add(thrown.getClass().getSimpleName());
            return "list price";
        }

        CompletableFuture<String> futureListPrice(Throwable thrown) {
            return CompletableFuture.completedFuture(listPrice(thrown));
        }

        Mono<String> monoListPrice(Throwable thrown) {
            return Mono.just(listPrice(thrown));
        }
    }

    private static ConfigurableApplicationContext start(String... properties) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .properties(properties)
                .run();
    }

    @BeforeAll
    static void startApplication() {
        application = start(
                "resilience4j.circuitbreaker.instances.prices.minimum-number-of-calls=" + PROBES,
                "resilience4j.circuitbreaker.instances.prices.permitted-number-of-calls-in-half-open-state=" + PROBES,
                "resilience4j.bulkhead.instances.prices.max-concurrent-calls=1",
                "resilience4j.bulkhead.instances.prices.max-wait-duration=1h");
        prices = application.getBean(Prices.class);
        breaker = application.getBean(CircuitBreakerRegistry.class).circuitBreaker("prices");
        bulkhead = application.getBean(BulkheadRegistry.class).bulkhead("prices");
    }

    @AfterAll
    static void stopApplication() {
        application.close();
    }

    @BeforeEach
    void halfOpen() {
        FALLBACKS.clear();
        breaker.transitionToOpenState();
        breaker.transitionToHalfOpenState();
    }

    @AfterEach
    void theBulkheadIsEmpty() {
        assertThat(bulkhead.getMetrics().getAvailableConcurrentCalls()).isOne();
    }

    private static void assertCounts(int successes, int failures) {
        int permissions = 0;
        while (breaker.tryAcquirePermission()) {
            permissions++;
        }
        var counts = breaker.getMetrics();
        assertThat(List.of(counts.getNumberOfSuccessfulCalls(), counts.getNumberOfFailedCalls(), permissions))
                .as("successes, failures and permissions left")
                .containsExactly(successes, failures, PROBES - successes - failures);
    }

    private static String fail() throws IOException {
        throw new IOException("down");
    }

    @Test
    void failuresAndRefusalsReachTheFallbackInACoroutine() throws Exception {
        coroutineScope(() -> {
            assertThat(prices.get(() -> "10.00")).isEqualTo("10.00");
            assertThat(prices.get(Resilience4jTest::fail)).isEqualTo("list price");
            assertThatThrownBy(() -> prices.getWithoutFallback(Resilience4jTest::fail))
                    .isExactlyInstanceOf(IOException.class);
            assertCounts(1, 2);
            assertThat(prices.get(() -> "10.00")).isEqualTo("list price");
        });
        assertThat(FALLBACKS).containsExactly("IOException", "CallNotPermittedException");
    }

    @Test
    void outsideACoroutineNothingChanges() throws Exception {
        assertThat(prices.get(() -> "in a coroutine: " + isInCoroutine())).isEqualTo("in a coroutine: false");
        assertThat(prices.get(Resilience4jTest::fail)).isEqualTo("list price");
        assertCounts(1, 1);
    }

    @Test
    void eachTimeoutIsAFailureAndReachesNoFallback() throws Exception {
        long seed = Long.getLong("weft.seed", 31);
        var random = new SplittableRandom(seed);
        var begun = new AtomicInteger();
        int results = 0;
        for (int call = 1; call < PROBES; call++) {
            var limit = Duration.ofNanos(1000L << random.nextInt(11));
            var work = Duration.ofNanos(1000L << random.nextInt(11));
            boolean blocks = random.nextBoolean();
            Task<String, InterruptedException> body = () -> {
                begun.incrementAndGet();
                if (blocks) {
                    Thread.sleep(work);
                } else {
                    delay(work);
                }
                return "10.00";
            };
            Task<String, Exception> timed = () -> withTimeoutOrNull(limit, () -> prices.getThroughBreaker(body));
            String price = random.nextBoolean()
                    ? timed.call()
                    : coroutineScope(() -> async(timed::call).await());
            results += price == null ? 0 : 1;
        }
        assertThat(results).as("results with seed %d", seed).isStrictlyBetween(0, begun.get());
        assertThat(FALLBACKS).as("fallbacks with seed %d", seed).isEmpty();
        assertCounts(results, begun.get() - results);
    }

    @Test
    void aLostRaceCountsAsNothingAndReachesNoFallback() {
        var begun = CompletableJob.create();
        String winner = race(
                () -> prices.get(() -> {
                    begun.complete();
                    Thread.sleep(Duration.ofHours(1));
                    return "10.00";
                }),
                () -> {
                    begun.join();
                    return "cached";
                });
        assertThat(winner).isEqualTo("cached");
        assertThat(FALLBACKS).isEmpty();
        assertCounts(0, 0);
    }

    @Test
    void aTimedOutWaitForTheBulkheadIsATimeout() throws Exception {
        bulkhead.acquirePermission();
        try {
            assertThat(withTimeoutOrNull(Duration.ofMillis(50), () -> prices.getThroughBulkhead(() -> "10.00")))
                    .isNull();
        } finally {
            bulkhead.onComplete();
        }
        assertThat(FALLBACKS).isEmpty();
    }

    @Test
    void aMethodThatReturnsADeferredDoesNotWaitForIt() {
        CompletableDeferred<String> answer = CompletableDeferred.create();
        coroutineScope(() -> {
            Deferred<String> price = prices.deferred(() -> async(answer::await));
            answer.complete("10.00");
            assertThat(price.await()).isEqualTo("10.00");
        });
        assertCounts(1, 0);
    }

    @Test
    void suchAMethodGivesItsPermissionBackWhenItIsCancelled() {
        Job caller = coroutineScope(() -> launch(() -> prices.deferred(() -> {
            currentJob().cancel();
            return awaitCancellation();
        })));
        assertThat(caller.state()).isEqualTo(Job.State.CANCELLED);
        assertCounts(0, 0);
    }

    @Test
    void futuresAndPublishersAreStillCountedWhenTheyEnd() {
        coroutineScope(() -> {
            var answer = new CompletableFuture<String>();
            var price = prices.future(answer);
            answer.completeExceptionally(new IOException("down"));
            assertThat(price).isCompletedWithValue("list price");
            assertThat(prices.mono(Mono.error(new IOException("down"))).block()).isEqualTo("list price");
        });
        assertCounts(0, 2);
    }

    @Test
    void aPropertyTurnsItOff() {
        try (var without = start("weft.resilience4j.enabled=false")) {
            assertThat(without.getBeanDefinitionNames()).noneMatch(name -> name.startsWith("weftResilience4j"));
        }
    }
}
