package dev.weft.spring.retry;

import dev.weft.OutcomeUnknownException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Spring retries a {@code Mono} or a {@code Flux} by subscribing again. Inside that retry, a failure whose outcome is
 * unknown becomes a completion, and outside it becomes the failure again. It waits in the subscription's context, under
 * a key that both sides have.
 */
final class RetriedPublishers {
    private RetriedPublishers() {}

    static @Nullable Object inside(@Nullable Object result, Object key) {
        return switch (result) {
            case Mono<?> mono -> mono.onErrorResume(OutcomeUnknownException::isIn, failure -> hold(failure, key));
            case Flux<?> flux -> flux.onErrorResume(OutcomeUnknownException::isIn, failure -> hold(failure, key));
            case null, default -> result;
        };
    }

    static @Nullable Object outside(@Nullable Object result, Object key) {
        return switch (result) {
            case Mono<?> mono -> thenHeld(mono.flux(), key).singleOrEmpty();
            case Flux<?> flux -> thenHeld(flux, key);
            case null, default -> result;
        };
    }

    private static <T> Mono<T> hold(Throwable failure, Object key) {
        return Mono.deferContextual(context -> {
            context.<AtomicReference<Throwable>>get(key).set(failure);
            return Mono.empty();
        });
    }

    private static <T> Flux<T> thenHeld(Flux<T> values, Object key) {
        return Flux.defer(() -> {
            var held = new AtomicReference<@Nullable Throwable>();
            return values.contextWrite(context -> context.put(key, held))
                    .concatWith(Mono.defer(
                            () -> held.get() instanceof Throwable failure ? Mono.error(failure) : Mono.empty()));
        });
    }
}
