package dev.weft.spring;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/**
 * Has each {@code DataSource} bean hand out its connections through a decorator. The bean keeps its class where that can
 * be extended, so it can still be injected as, say, a {@code HikariDataSource}; every other call goes to the original.
 */
final class DataSourceDecorator implements BeanPostProcessor, Ordered {
    private final UnaryOperator<DataSource> decorator;

    DataSourceDecorator(UnaryOperator<DataSource> decorator) {
        this.decorator = decorator;
    }

    /** Early, so as to be next to the pool, beneath wrappers that are lazy or that trace. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof DataSource dataSource)) {
            return bean;
        }
        if (bean instanceof Advised proxy) {
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor.getAdvice() instanceof Redirect redirect) {
                    redirect.decorated = decorator.apply(redirect.decorated);
                    return bean;
                }
            }
        }
        var factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(canExtend(ClassUtils.getUserClass(bean)));
        factory.addAdvice(new Redirect(decorator.apply(dataSource)));
        return factory.getProxy(bean.getClass().getClassLoader());
    }

    /** A final method would run on the proxy, whose fields are empty. */
    private static boolean canExtend(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && Stream.of(type.getDeclaredConstructors())
                        .anyMatch(maker -> !Modifier.isPrivate(maker.getModifiers()))
                && Stream.of(type.getMethods())
                        .noneMatch(method ->
                                Modifier.isFinal(method.getModifiers()) && method.getDeclaringClass() != Object.class);
    }

    private static final class Redirect implements MethodInterceptor {
        volatile DataSource decorated;

        Redirect(DataSource decorated) {
            this.decorated = decorated;
        }

        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            if (call.getMethod().getName().equals("getConnection")) {
                Class<?>[] types = call.getMethod().getParameterTypes();
                if (types.length == 0) {
                    return decorated.getConnection();
                }
                if (Arrays.equals(types, new Class<?>[] {String.class, String.class})) {
                    return decorated.getConnection((String) call.getArguments()[0], (String) call.getArguments()[1]);
                }
            }
            return call.proceed();
        }
    }
}
