package dev.weft.spring.web;

import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * Puts the user where blocking code looks for it. Reactive security offers only a {@code Mono} of the user; under this
 * key, Reactor copies its value to the {@code SecurityContextHolder}. Having no order, it follows security's filters.
 */
final class WebFluxUserFilter implements WebFilter {
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return ReactiveSecurityContextHolder.getContext()
                .map(user -> Context.of(SecurityContext.class.getName(), user))
                .defaultIfEmpty(Context.empty())
                .flatMap(entries -> chain.filter(exchange).contextWrite(entries));
    }
}
