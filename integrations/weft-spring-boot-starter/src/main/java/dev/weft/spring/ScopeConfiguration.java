package dev.weft.spring;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.spring.support.Durations;
import dev.weft.spring.support.ResponseJobs;
import java.time.Duration;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** The scope bean, and what ends coroutines when the application closes. */
@Configuration(proxyBeanMethods = false)
final class ScopeConfiguration {
    private static final Log LOG = LogFactory.getLog(ScopeConfiguration.class);

    @Bean
    ResponseJobs weftResponseJobs() {
        return new ResponseJobs();
    }

    @Bean
    CoroutineShutdown weftShutdown(
            ConfigurableApplicationContext application, Environment environment, ResponseJobs responses) {
        return new CoroutineShutdown(
                application,
                responses,
                Durations.read(environment, "weft.shutdown.grace", Duration.ofSeconds(10)),
                Durations.read(environment, "weft.shutdown.cleanup", Duration.ofSeconds(5)));
    }

    /** Spring must not call {@code close}, which waits without a limit. */
    @Bean(destroyMethod = "")
    @ConditionalOnBooleanProperty(name = "weft.scope.enabled", matchIfMissing = true)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    CoroutineScope coroutineScope(CoroutineShutdown shutdown) {
        CoroutineScope scope = CoroutineScope.supervised(CoroutineExceptionHandler.of(
                (job, failure) -> LOG.error("Coroutine " + job.name() + "#" + job.id() + " failed", failure)));
        shutdown.include(scope);
        return scope;
    }
}
