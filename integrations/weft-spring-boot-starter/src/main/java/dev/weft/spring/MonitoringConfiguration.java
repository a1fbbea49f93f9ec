package dev.weft.spring;

import dev.weft.spring.support.ResponseJobs;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The Actuator endpoint and the gauges. */
@Configuration(proxyBeanMethods = false)
final class MonitoringConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    @ConditionalOnBooleanProperty(name = "weft.endpoint.enabled", matchIfMissing = true)
    static final class Dump {
        @Bean
        @ConditionalOnAvailableEndpoint
        CoroutinesEndpoint weftEndpoint() {
            return new CoroutinesEndpoint();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    @ConditionalOnBooleanProperty(name = "weft.metrics.enabled", matchIfMissing = true)
    static final class Metrics {
        @Bean
        CoroutineMetrics weftMetrics(ListableBeanFactory beans, ResponseJobs responses) {
            return new CoroutineMetrics(beans, responses);
        }
    }
}
