package dev.weft.spring.web;

import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/** Answers a timeout that no other handler has taken. */
final class WebFluxTimeouts implements WebExceptionHandler, Ordered {
    /** Just before Boot's error handler, which takes everything. */
    @Override
    public int getOrder() {
        return -2;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
        ServerHttpResponse response = exchange.getResponse();
        if (!Failures.isPlainTimeout(thrown) || response.isCommitted()) {
            return Mono.error(thrown);
        }
        ServerHttpRequest request = exchange.getRequest();
        byte[] body = Failures.reportTimeout(
                request.getMethod().name(), request.getPath().value(), thrown);
        response.setStatusCode(HttpStatus.GATEWAY_TIMEOUT);
        response.getHeaders().setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(body)));
    }
}
