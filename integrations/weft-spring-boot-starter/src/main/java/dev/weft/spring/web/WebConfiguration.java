package dev.weft.spring.web;

import dev.weft.ContextPropagator;
import dev.weft.spring.support.Durations;
import java.time.Duration;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** Both web stacks, and what they share. */
@Configuration(proxyBeanMethods = false)
@Import({MvcConfiguration.class, WebFluxConfiguration.class})
public final class WebConfiguration {
    @Bean
    @ConditionalOnBooleanProperty(name = "weft.web.return-values.enabled", matchIfMissing = true)
    ResponseShutdown weftResponseShutdown(ConfigurableApplicationContext application, Environment environment) {
        return new ResponseShutdown(
                application,
                Durations.read(environment, "weft.shutdown.events", Duration.ofSeconds(2)),
                Durations.read(environment, "weft.shutdown.streams", Duration.ofSeconds(5)));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnBooleanProperty(name = "weft.context.enabled", matchIfMissing = true)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static final class Requests {
        @Bean
        @Lazy(false)
        DisposableBean weftRequestPropagation() {
            return ContextPropagator.register(new RequestPropagation())::cancel;
        }

        @Bean
        static BeanFactoryPostProcessor weftRequestScope() {
            return SharedRequestScope::install;
        }
    }
}
