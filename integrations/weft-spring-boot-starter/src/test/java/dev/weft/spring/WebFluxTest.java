package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Deferred;
import dev.weft.flow.Flow;
import dev.weft.reactor.Reactor;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

class WebFluxTest extends WebContract {
    static class Stack {
        @Bean
        SecurityWebFilterChain security(ServerHttpSecurity http) {
            return http.authenticationManager(claim -> Mono.just(authenticate(claim)))
                    .csrf(ServerHttpSecurity.CsrfSpec::disable)
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        /** Tomcat is on the class path too, and Boot would choose it. */
        @Bean
        NettyReactiveWebServerFactory netty() {
            return new NettyReactiveWebServerFactory();
        }
    }

    @RestController
    static final class Uploads {
        @PostMapping("/sum")
        int sum(@RequestBody Flow<Shop.Item> items) {
            return items.map(Shop.Item::id).fold(0, Integer::sum);
        }

        @PostMapping("/id")
        int id(@RequestBody Deferred<Shop.Item> item) {
            return item.await().id();
        }

        @GetMapping("/reactive-user")
        String reactiveUser() {
            return coroutineScope(() -> async(() -> Reactor.await(
                            ReactiveSecurityContextHolder.getContext().contextCapture()))
                    .await()
                    .getAuthentication()
                    .getName());
        }
    }

    /** Starts its work, and returns it only once the server has dropped the request. */
    @RestController
    static class Late implements WebFilter {
        private final Semaphore dropped = new Semaphore(0);
        private final Shop shop;

        Late(Shop shop) {
            this.shop = shop;
        }

        @Override
        public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
            boolean watched = exchange.getRequest().getPath().value().startsWith("/late");
            return watched ? chain.filter(exchange).doFinally(_ -> dropped.release()) : chain.filter(exchange);
        }

        @GetMapping("/late")
        ResponseEntity<Deferred<Shop.Item>> late() {
            Deferred<Shop.Item> work = shop.silentDeferred();
            dropped.acquireUninterruptibly();
            return ResponseEntity.ok(work);
        }

        @GetMapping("/late/{id}")
        ResponseEntity<Deferred<Shop.Item>> lateWithArgument(@PathVariable int id) {
            return late();
        }
    }

    @Override
    SpringApplicationBuilder stack() {
        return new SpringApplicationBuilder(Stack.class, Uploads.class, Late.class).web(WebApplicationType.REACTIVE);
    }

    @AfterAll
    static void removeReactorsHook() {
        Hooks.disableAutomaticContextPropagation();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/silent/flow", "/silent/deferred", "/late", "/late/1"})
    void clientThatLeavesCancelsWorkThatSendsNothing(String path) throws Exception {
        try (var _ = client.open(path, "application/json")) {
            assertThat(shop.events.take()).isEqualTo("started");
        }
        assertThat(shop.events.take()).isEqualTo("cancelled");
    }

    @Test
    void requestBodyMayBeAFlowOrADeferred() throws Exception {
        assertThat(client.post("/sum", "[{\"id\":1},{\"id\":2}]")).isEqualTo("3");
        assertThat(client.post("/id", "{\"id\":7}")).isEqualTo("7");
    }

    @Test
    void childHandsTheUserBackToReactor() throws Exception {
        assertThat(client.answer("/reactive-user", "Authorization", Client.basic("ada")))
                .isEqualTo("200 ada");
    }
}
