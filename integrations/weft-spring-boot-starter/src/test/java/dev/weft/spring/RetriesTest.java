package dev.weft.spring;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.OutcomeUnknownException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each way to retry in Spring Framework and Spring Retry, set to make three attempts. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RetriesTest {
    private final AtomicInteger attempts = new AtomicInteger();
    private ConfigurableApplicationContext application;

    enum Way {
        METHOD,
        TEMPLATE,
        SPRING_RETRY_METHOD,
        SPRING_RETRY_TEMPLATE,
        MONO,
        FLUX
    }

    static class Methods {
        @Retryable(maxRetries = 2, delay = 1)
        public int plain(Supplier<Integer> body) {
            return body.get();
        }

        @Retryable(maxRetries = 2, delay = 1)
        public Mono<Integer> mono(Supplier<Integer> body) {
            return Mono.fromSupplier(body);
        }

        @Retryable(maxRetries = 2, delay = 1)
        public Flux<Integer> flux(Supplier<Integer> body) {
            return Mono.fromSupplier(body).flux();
        }
    }

    static class SpringRetryMethods {
        @org.springframework.retry.annotation.Retryable(backoff = @Backoff(1))
        public int plain(Supplier<Integer> body) {
            return body.get();
        }
    }

    @EnableResilientMethods
    @EnableRetry(proxyTargetClass = true)
    static class Beans {
        @Bean
        Methods methods() {
            return new Methods();
        }

        @Bean
        SpringRetryMethods springRetryMethods() {
            return new SpringRetryMethods();
        }

        @Bean
        RetryTemplate template() {
            return new RetryTemplate(RetryPolicy.builder()
                    .maxRetries(2)
                    .delay(Duration.ofMillis(1))
                    .build());
        }

        @Bean
        org.springframework.retry.support.RetryTemplate springRetryTemplate() {
            return new org.springframework.retry.support.RetryTemplate();
        }
    }

    @BeforeAll
    void start() {
        application = Applications.start(Beans.class);
    }

    @AfterAll
    void stop() {
        application.close();
    }

    @BeforeEach
    void reset() {
        attempts.set(0);
    }

    private int call(Way way, Supplier<Integer> body) {
        Supplier<Integer> counted = () -> {
            attempts.incrementAndGet();
            return body.get();
        };
        Methods methods = application.getBean(Methods.class);
        return switch (way) {
            case METHOD -> methods.plain(counted);
            case MONO -> methods.mono(counted).block();
            case FLUX -> methods.flux(counted).blockLast();
            case TEMPLATE -> application.getBean(RetryTemplate.class).invoke(counted);
            case SPRING_RETRY_METHOD ->
                application.getBean(SpringRetryMethods.class).plain(counted);
            case SPRING_RETRY_TEMPLATE ->
                application
                        .getBean(org.springframework.retry.support.RetryTemplate.class)
                        .execute(_ -> counted.get());
        };
    }

    @ParameterizedTest
    @EnumSource
    void ordinaryFailureIsRepeated(Way way) {
        int result = call(way, () -> {
            if (attempts.get() < 3) {
                throw new IllegalStateException("down");
            }
            return 7;
        });

        assertThat(result).isEqualTo(7);
        assertThat(attempts).hasValue(3);
    }

    @ParameterizedTest
    @EnumSource
    void unknownOutcomeEndsTheAttempts(Way way) {
        var unknown = new IllegalStateException("no answer", new OutcomeUnknownException("It may be stored", null));

        assertThatThrownBy(() -> call(way, () -> {
                    throw attempts.get() == 1 ? new IllegalStateException("down") : unknown;
                }))
                .isSameAs(unknown);
        assertThat(attempts).hasValue(2);
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"MONO", "FLUX"})
    void cancellationEndsTheAttemptsAndStaysOne(Way way) {
        assertThatThrownBy(() -> coroutineScope(() -> call(way, () -> {
                    currentJob().cancel();
                    return awaitCancellation();
                })))
                .isInstanceOf(CancellationException.class);
        assertThat(attempts).hasValue(1);
    }
}
