package dev.weft.spring.retry;

import dev.weft.Coroutines;
import dev.weft.OutcomeUnknownException;
import dev.weft.spring.support.Proxies;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Ends the attempts of a {@code @Retryable} method, be it Spring's or Spring Retry's, in a cancelled coroutine and after
 * a failure whose outcome is unknown.
 *
 * <p>No application-wide hook can stop a retry in every version. So one advice goes on each side of the retrying one.
 * The inner one returns in place of such a failure, which ends the loop, and the outer one throws it.
 */
final class RetryableMethods implements BeanPostProcessor {
    private static final Set<String> RETRYING = Set.of(
            "org.springframework.resilience.retry.AbstractRetryInterceptor",
            "org.springframework.retry.annotation.AnnotationAwareRetryOperationsInterceptor");

    private static final String ATTEMPTS = Attempts.class.getName();

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Advised proxy && !proxy.isFrozen() && Proxies.adviceOf(bean, AroundAll.class) == null) {
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor instanceof PointcutAdvisor where
                        && Proxies.isInstanceOfAny(advisor.getAdvice(), RETRYING)) {
                    int index = proxy.indexOf(advisor);
                    proxy.addAdvisor(index + 1, new DefaultPointcutAdvisor(where.getPointcut(), new AroundEach()));
                    proxy.addAdvisor(index, new DefaultPointcutAdvisor(where.getPointcut(), new AroundAll()));
                }
            }
        }
        return bean;
    }

    private static final class Attempts {
        boolean oneHasFailed;

        /** The failure that must not be followed by another attempt. */
        @Nullable
        Throwable last;
    }

    private static final class AroundAll implements MethodInterceptor {
        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            var attempts = new Attempts();
            ((ProxyMethodInvocation) call).setUserAttribute(ATTEMPTS, attempts);
            Object result;
            try {
                result = call.proceed();
            } catch (Exception failure) {
                if (attempts.oneHasFailed && Coroutines.isInCoroutine() && !OutcomeUnknownException.isIn(failure)) {
                    Coroutines.ensureActive(); // an interrupted back-off is answered with some other exception
                }
                throw failure;
            }
            if (attempts.last != null) {
                throw attempts.last;
            }
            return RetriedPublishers.outside(result, attempts);
        }
    }

    private static final class AroundEach implements MethodInterceptor {
        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            if (!(((ProxyMethodInvocation) call).getUserAttribute(ATTEMPTS) instanceof Attempts attempts)) {
                return call.proceed();
            }
            try {
                if (attempts.oneHasFailed && Coroutines.isInCoroutine()) {
                    Coroutines.ensureActive();
                }
                return RetriedPublishers.inside(call.proceed(), attempts);
            } catch (Throwable failure) {
                attempts.oneHasFailed = true;
                if (Retries.mustEndAfter(failure)) {
                    attempts.last = failure;
                    return null;
                }
                throw failure;
            }
        }
    }
}
