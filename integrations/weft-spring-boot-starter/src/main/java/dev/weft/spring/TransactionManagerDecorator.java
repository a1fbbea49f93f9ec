package dev.weft.spring;

import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodProxy;
import org.springframework.core.Ordered;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.util.ReflectionUtils;

/**
 * Tells the {@link TransactionGuard} when a transaction manager begins and commits.
 *
 * <p>Only the manager sees whether a transaction is {@code REQUIRES_NEW}; its listeners do not. A proxy cannot help, as
 * the public methods are final, and a wrapper could not be injected by the manager's class. So the bean is replaced with
 * a copy of itself, of a subclass that overrides two protected methods.
 */
final class TransactionManagerDecorator implements BeanPostProcessor, Ordered {
    private static final String BEGIN = "doBegin";
    private static final Set<String> OVERRIDDEN = Set.of(BEGIN, "doCommit");

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof AbstractPlatformTransactionManager) || bean instanceof Factory) {
            return bean;
        }
        return Subclass.of(bean.getClass(), method -> OVERRIDDEN.contains(method.getName()))
                .map(subclass -> {
                    Object copy = subclass.newInstance(TransactionManagerDecorator::intercept);
                    ReflectionUtils.shallowCopyFieldState(bean, copy);
                    return copy;
                })
                .orElse(bean);
    }

    private static @Nullable Object intercept(Object manager, Method method, Object[] arguments, MethodProxy original)
            throws Throwable {
        if (method.getName().equals(BEGIN)) {
            TransactionGuard.begin(
                    (TransactionDefinition) arguments[1], () -> original.invokeSuper(manager, arguments));
        } else {
            original.invokeSuper(manager, arguments);
            TransactionGuard.committed();
        }
        return null;
    }
}
