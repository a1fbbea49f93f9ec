package dev.weft.spring.jdbc;

import java.util.ArrayList;
import java.util.function.Function;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecutionListener;

/** Gives each transaction manager one more listener. Reactive managers have no transactions on threads, and get none. */
final class TransactionListeners implements BeanPostProcessor, Ordered {
    private final Function<PlatformTransactionManager, TransactionExecutionListener> listenerOf;

    TransactionListeners(Function<PlatformTransactionManager, TransactionExecutionListener> listenerOf) {
        this.listenerOf = listenerOf;
    }

    /** Early, before a proxy can hide the manager's class. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof PlatformTransactionManager manager
                && bean instanceof ConfigurableTransactionManager configurable) {
            // The application's own collection may be immutable, or shared with another manager.
            var listeners = new ArrayList<>(configurable.getTransactionExecutionListeners());
            listeners.add(listenerOf.apply(manager));
            configurable.setTransactionExecutionListeners(listeners);
        }
        return bean;
    }
}
