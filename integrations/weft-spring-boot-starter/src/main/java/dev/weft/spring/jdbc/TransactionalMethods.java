package dev.weft.spring.jdbc;

import static org.springframework.transaction.TransactionDefinition.PROPAGATION_MANDATORY;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import dev.weft.spring.support.Proxies;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/**
 * Has {@code @Transactional} methods and repositories ask the {@link TransactionGuard} before they begin, whatever their
 * manager. Having no order, it sees the proxies that Spring has made, and adds its advice to those.
 */
final class TransactionalMethods implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Advised proxy && !proxy.isFrozen() && Proxies.adviceOf(bean, Check.class) == null) {
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor instanceof PointcutAdvisor where
                        && advisor.getAdvice() instanceof TransactionInterceptor interceptor
                        && interceptor.getTransactionAttributeSource() instanceof TransactionAttributeSource source) {
                    proxy.addAdvisor(
                            proxy.indexOf(advisor), new DefaultPointcutAdvisor(where.getPointcut(), new Check(source)));
                }
            }
        }
        return bean;
    }

    private record Check(TransactionAttributeSource source) implements MethodInterceptor {
        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            if (TransactionGuard.enclosing() != null && attributeOf(call) instanceof TransactionAttribute attribute) {
                switch (attribute.getPropagationBehavior()) {
                    case PROPAGATION_REQUIRED, PROPAGATION_NESTED, PROPAGATION_MANDATORY -> TransactionGuard.check();
                    case PROPAGATION_REQUIRES_NEW -> {
                        return TestConnections.withoutLending(call::proceed);
                    }
                    default -> {}
                }
            }
            return call.proceed();
        }

        /** A reactive transaction does not belong to a thread. */
        private @Nullable TransactionAttribute attributeOf(MethodInvocation call) {
            Object target = call.getThis();
            return Publisher.class.isAssignableFrom(call.getMethod().getReturnType())
                    ? null
                    : source.getTransactionAttribute(
                            call.getMethod(), target == null ? null : AopUtils.getTargetClass(target));
        }
    }
}
