package dev.weft.spring;

import dev.weft.ContextPropagator;
import dev.weft.jdbc.Jdbc;
import java.time.Duration;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** Cancellable statements, and the guard that keeps children from escaping a transaction. */
@Configuration(proxyBeanMethods = false)
final class JdbcConfiguration {
    private JdbcConfiguration() {}

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.jdbc.enabled", matchIfMissing = true)
    static DataSourceDecorator weftCancellableDataSources(Environment environment) {
        Duration abortAfter = Durations.read(environment, "weft.jdbc.abort-after", Duration.ofSeconds(5));
        return new DataSourceDecorator(dataSource -> Jdbc.cancellable(dataSource, abortAfter));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({AbstractPlatformTransactionManager.class, DelegatingDataSource.class})
    @ConditionalOnBooleanProperty(name = "weft.transaction-guard.enabled", matchIfMissing = true)
    static final class Transactions {
        @Bean
        static DataSourceDecorator weftGuardedDataSources() {
            return new DataSourceDecorator(GuardedDataSource::new);
        }

        @Bean
        static TransactionManagerDecorator weftGuardedTransactionManagers() {
            return new TransactionManagerDecorator();
        }

        @Bean
        @Lazy(false)
        DisposableBean weftTransactionGuard() {
            return ContextPropagator.register(TransactionGuard::capture)::cancel;
        }
    }
}
