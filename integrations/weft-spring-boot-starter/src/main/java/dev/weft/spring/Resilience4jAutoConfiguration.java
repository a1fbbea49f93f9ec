package dev.weft.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/**
 * Makes Resilience4j's annotations safe under cancellation, through the extension points of its aspects.
 *
 * <p>An aspect takes the first extension that accepts a method's return type, and these accept nearly all. So they are
 * registered after Resilience4j's own, which serve futures and publishers.
 */
@AutoConfiguration(
        afterName = {
            "io.github.resilience4j.springboot.bulkhead.autoconfigure.BulkheadAutoConfiguration",
            "io.github.resilience4j.springboot.circuitbreaker.autoconfigure.CircuitBreakerAutoConfiguration",
            "io.github.resilience4j.springboot3.bulkhead.autoconfigure.BulkheadAutoConfiguration",
            "io.github.resilience4j.springboot3.circuitbreaker.autoconfigure.CircuitBreakerAutoConfiguration"
        })
@ConditionalOnClass(
        name = {
            "dev.weft.resilience4j.Resilience4j",
            "io.github.resilience4j.spring6.fallback.FallbackDecorator",
            "org.aspectj.lang.ProceedingJoinPoint"
        })
@ConditionalOnBooleanProperty(name = "weft.resilience4j.enabled", matchIfMissing = true)
final class Resilience4jAutoConfiguration {
    @Bean
    Resilience4jCalls weftResilience4jCalls() {
        return new Resilience4jCalls();
    }

    @Bean
    Resilience4jFallbacks weftResilience4jFallbacks() {
        return new Resilience4jFallbacks();
    }
}
