package dev.weft.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Sets up every part whose library the application has, unless the part's {@code enabled} property is false. */
@AutoConfiguration
@SuppressWarnings("exports") // Spring reads the annotations; users do not
public final class WeftAutoConfiguration {
    WeftAutoConfiguration() {}

    @Import({
        ContextConfiguration.class,
        ScopeConfiguration.class,
        JdbcConfiguration.class,
        HttpClientConfiguration.class,
        MvcConfiguration.class,
        WebFluxConfiguration.class,
        MonitoringConfiguration.class
    })
    static final class Parts {}

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.retry.enabled", matchIfMissing = true)
    static RetryCancellation weftRetryCancellation() {
        return new RetryCancellation();
    }
}
