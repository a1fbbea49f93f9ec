package dev.weft.spring.web;

import dev.weft.Deferred;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Cancels a {@code Deferred} that its controller returns after the client has gone. WebFlux would drop it without
 * subscribing, and unlike a flow it is running already.
 */
final class WebFluxLateResults implements HandlerAdapter, Ordered {
    private final Supplier<List<HandlerAdapter>> others;

    WebFluxLateResults(ObjectProvider<HandlerAdapter> adapters) {
        this.others = SingletonSupplier.of(() -> adapters.orderedStream()
                .filter(adapter -> !(adapter instanceof WebFluxLateResults))
                .toList())::obtain;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean supports(Object handler) {
        if (!(handler instanceof HandlerMethod method)) {
            return false;
        }
        ResolvableType returned = ResolvableType.forMethodParameter(method.getReturnType());
        ResolvableType body = returned.as(HttpEntity.class).getGeneric();
        return Deferred.class.isAssignableFrom(returned.toClass()) || Deferred.class.isAssignableFrom(body.toClass());
    }

    /** The call has a subscription of its own, so that its result arrives even when the request's is cancelled. */
    @Override
    public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
        HandlerAdapter adapter = others.get().stream()
                .filter(other -> other.supports(handler))
                .findFirst()
                .orElseThrow();
        return Mono.deferContextual(context -> {
            CompletableFuture<@Nullable HandlerResult> call =
                    adapter.handle(exchange, handler).contextWrite(context).toFuture();
            return Mono.fromFuture(call, true).doOnCancel(() -> {
                var _ = call.thenAccept(WebFluxLateResults::cancel);
            });
        });
    }

    private static void cancel(@Nullable HandlerResult result) {
        Object returned = result == null ? null : result.getReturnValue();
        Object body = returned instanceof HttpEntity<?> entity ? entity.getBody() : returned;
        if (body instanceof Deferred<?> deferred) {
            deferred.cancelBecause("The request has ended");
        }
    }
}
