package dev.weft.spring.retry;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The annotations and templates of Spring Framework and of Spring Retry. */
@Configuration(proxyBeanMethods = false)
public final class RetryConfiguration {
    private RetryConfiguration() {}

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.retry.enabled", matchIfMissing = true)
    static RetryableMethods weftRetryableMethods() {
        return new RetryableMethods();
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.retry.enabled", matchIfMissing = true)
    static SpringRetryTemplates weftSpringRetryTemplates() {
        return new SpringRetryTemplates();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.core.retry.RetryTemplate")
    @ConditionalOnBooleanProperty(name = "weft.retry.enabled", matchIfMissing = true)
    static final class Core {
        private Core() {}

        @Bean
        static CoreRetryTemplates weftCoreRetryTemplates() {
            return new CoreRetryTemplates();
        }
    }
}
