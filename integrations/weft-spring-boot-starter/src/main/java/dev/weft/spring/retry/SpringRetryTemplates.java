package dev.weft.spring.retry;

import dev.weft.CancelledError;
import dev.weft.spring.support.Proxies;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Has each bean of Spring Retry's {@code RetryTemplate} follow {@link Retries the rule}, through a listener. That library
 * has no module name to require, so its types are found by name.
 */
final class SpringRetryTemplates implements BeanPostProcessor {
    private static final Set<String> TEMPLATE = Set.of("org.springframework.retry.support.RetryTemplate");

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (Proxies.isInstanceOfAny(bean, TEMPLATE)) {
            Class<?> type = ClassUtils.resolveClassName(
                    "org.springframework.retry.RetryListener", bean.getClass().getClassLoader());
            Method register = ClassUtils.getMethod(bean.getClass(), "registerListener", type, int.class);
            // The first listener hears of a failure last.
            ReflectionUtils.invokeMethod(register, bean, Proxies.implementing(type, SpringRetryTemplates::listen), 0);
        }
        return bean;
    }

    private static @Nullable Object listen(Object self, Method method, Object[] arguments) throws Throwable {
        return switch (method.getName()) {
            case "equals" -> Proxies.isSame(self, arguments[0]);
            case "hashCode" -> System.identityHashCode(self);
            case "toString" -> SpringRetryTemplates.class.getName();
            case "onError" -> {
                onError(arguments[0], method.getParameterTypes()[0], (Throwable) arguments[2]);
                yield null;
            }
            default -> InvocationHandler.invokeDefault(self, method, arguments);
        };
    }

    /** A cancellation must not reach the recovery callback, which would answer it with a result. */
    private static void onError(Object context, Class<?> contextType, Throwable failure) {
        if (failure instanceof CancelledError cancelled) {
            throw cancelled;
        }
        if (Retries.mustEndAfter(failure)) {
            ReflectionUtils.invokeMethod(ClassUtils.getMethod(contextType, "setExhaustedOnly"), context);
        }
    }
}
