package dev.weft.spring.http;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;

/** HTTP clients that cancellation stops on any thread. */
@Configuration(proxyBeanMethods = false)
public final class HttpClientConfiguration {
    private HttpClientConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(RestClient.class)
    @ConditionalOnBooleanProperty(name = "weft.http-clients.enabled", matchIfMissing = true)
    static final class Clients {
        private Clients() {}

        @Bean
        static RestClientBuilders weftRestClients() {
            return new RestClientBuilders();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.web.client.RestTemplate")
    @ConditionalOnBooleanProperty(name = "weft.http-clients.enabled", matchIfMissing = true)
    static final class Templates {
        private Templates() {}

        @Bean
        static RestTemplates weftRestTemplates() {
            return new RestTemplates();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(RestClientHttpServiceGroupConfigurer.class)
    @ConditionalOnBooleanProperty(name = "weft.http-clients.enabled", matchIfMissing = true)
    static final class Groups {
        @Bean
        HttpServiceGroups weftHttpServiceGroups() {
            return new HttpServiceGroups();
        }
    }
}
