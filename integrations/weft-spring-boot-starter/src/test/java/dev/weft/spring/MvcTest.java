package dev.weft.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.flow.Flow;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class MvcTest extends WebContract {
    static class Stack {
        @Bean
        SecurityFilterChain security(HttpSecurity http) {
            return http.authenticationManager(WebContract::authenticate)
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        /** Lets a test end a request from the container's side. */
        @Bean
        WebMvcConfigurer waitingRequests(Waiting waiting) {
            return new WebMvcConfigurer() {
                @Override
                public void configureAsyncSupport(AsyncSupportConfigurer configurer) {
                    configurer.registerDeferredResultInterceptors(waiting);
                }
            };
        }

        @Bean
        Waiting waiting() {
            return new Waiting();
        }
    }

    static final class Waiting implements DeferredResultProcessingInterceptor {
        final BlockingQueue<DeferredResult<?>> results = new LinkedBlockingQueue<>();

        @Override
        public <T> void preProcess(NativeWebRequest request, DeferredResult<T> result) {
            if (request.getDescription(false).contains("/silent")) {
                results.add(result);
            }
        }
    }

    @Override
    SpringApplicationBuilder stack() {
        return new SpringApplicationBuilder(Stack.class).web(WebApplicationType.SERVLET);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/silent/flow", "/silent/deferred"})
    void requestThatEndsWithAnErrorCancelsWorkThatSendsNothing(String path) throws Exception {
        try (var _ = client.open(path, "application/json")) {
            assertThat(shop.events.take()).isEqualTo("started");

            application
                    .getBean(Waiting.class)
                    .results
                    .take()
                    .setErrorResult(new IOException("Connection reset by peer"));

            assertThat(shop.events.take()).isEqualTo("cancelled");
        }
    }

    @Test
    void sharedRegistryIsLeftAlone() {
        assertThat(ReactiveAdapterRegistry.getSharedInstance().getAdapter(Flow.class))
                .isNull();
    }
}
