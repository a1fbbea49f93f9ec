package dev.weft.spring.jdbc;

import dev.weft.ContextPropagator;
import dev.weft.jdbc.Jdbc;
import dev.weft.spring.support.Durations;
import java.time.Duration;
import org.hibernate.Session;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** Cancellable statements, and the guards that keep children from escaping a transaction or sharing its session. */
@Configuration(proxyBeanMethods = false)
public final class JdbcConfiguration {
    private JdbcConfiguration() {}

    @Bean
    @ConditionalOnBooleanProperty(name = "weft.jdbc.enabled", matchIfMissing = true)
    static DataSourceDecorator weftCancellableDataSources(Environment environment) {
        Duration abortAfter = abortAfter(environment);
        return new DataSourceDecorator(1, dataSource -> Jdbc.cancellable(dataSource, abortAfter));
    }

    private static Duration abortAfter(Environment environment) {
        return Durations.read(environment, "weft.jdbc.abort-after", Duration.ofSeconds(5));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(AbstractPlatformTransactionManager.class)
    @ConditionalOnBooleanProperty(name = "weft.jdbc.enabled", matchIfMissing = true)
    static final class Callbacks {
        private Callbacks() {}

        @Bean
        static TransactionListeners weftCompletionCallbacks(Environment environment) {
            return new TransactionListeners(_ -> new CompletionCallbacks(abortAfter(environment)));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({AbstractPlatformTransactionManager.class, DelegatingDataSource.class})
    @ConditionalOnBooleanProperty(name = "weft.transaction-guard.enabled", matchIfMissing = true)
    static final class Transactions {
        @Bean
        static DataSourceDecorator weftGuardedDataSources() {
            return new DataSourceDecorator(0, GuardedDataSource::new);
        }

        @Bean
        static TransactionListeners weftGuardedTransactionManagers() {
            return new TransactionListeners(ThreadTransaction::listenerOf);
        }

        @Bean
        static TransactionalMethods weftGuardedMethods() {
            return new TransactionalMethods();
        }

        @Bean
        @Lazy(false)
        DisposableBean weftTransactionGuard() {
            return ContextPropagator.register(TransactionGuard::capture)::cancel;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({Session.class, EntityManagerHolder.class})
    @ConditionalOnBooleanProperty(name = "weft.transaction-guard.enabled", matchIfMissing = true)
    static final class Sessions {
        @Bean
        @Lazy(false)
        DisposableBean weftLazyLoadingGuard() {
            return ContextPropagator.register(new LazyLoadingGuard())::cancel;
        }
    }
}
