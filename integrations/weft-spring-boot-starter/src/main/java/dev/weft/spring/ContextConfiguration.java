package dev.weft.spring;

import dev.weft.ContextPropagator;
import dev.weft.micrometer.ContextPropagation;
import io.micrometer.tracing.Tracer;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** Has context propagation installed while the application runs. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = "weft.context.enabled", matchIfMissing = true)
final class ContextConfiguration {
    @Bean
    @Lazy(false)
    DisposableBean weftContextPropagation() {
        return ContextPropagation.install()::cancel;
    }

    @Bean
    @Lazy(false)
    DisposableBean weftLocalePropagation() {
        return ContextPropagator.register(new LocalePropagation())::cancel;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnBooleanProperty(name = "weft.context.enabled", matchIfMissing = true)
    @ConditionalOnClass(Tracer.class)
    static final class Tracing {
        @Bean
        @Lazy(false)
        DisposableBean weftSpanPropagation(ObjectProvider<Tracer> tracers) {
            Tracer tracer = tracers.getIfUnique();
            return tracer == null ? () -> {} : ContextPropagation.install(tracer)::cancel;
        }
    }
}
