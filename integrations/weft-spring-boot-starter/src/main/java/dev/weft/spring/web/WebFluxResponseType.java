package dev.weft.spring.web;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MimeType;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** Lets a returned flow find the media type of its response, through Reactor's context. */
final class WebFluxResponseType implements WebFilter {
    private record Entry(ServerHttpResponse response) {}

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return chain.filter(exchange)
                .contextWrite(context -> context.put(Entry.class, new Entry(exchange.getResponse())));
    }

    /** WebFlux has chosen the type before it subscribes. */
    static Supplier<@Nullable MimeType> in(ContextView context) {
        return () -> context.<Entry>getOrEmpty(Entry.class)
                .map(entry -> entry.response().getHeaders().getContentType())
                .orElse(null);
    }
}
