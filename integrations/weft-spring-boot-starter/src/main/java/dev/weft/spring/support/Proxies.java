package dev.weft.spring.support;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.util.ClassUtils;

/** Makes proxies, and looks into those that Spring has made. */
public final class Proxies {
    private Proxies() {}

    /** A proxy of the target's own class if that can be extended, and otherwise of its interfaces. */
    public static Object keepingClass(Object target, Advice advice) {
        var factory = new ProxyFactory(target);
        factory.setProxyTargetClass(canExtend(ClassUtils.getUserClass(target)));
        factory.addAdvice(advice);
        return factory.getProxy(target.getClass().getClassLoader());
    }

    public static <T> T implementing(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    /** Null if the object is no proxy, or has no such advice. */
    public static <A extends Advice> @Nullable A adviceOf(@Nullable Object object, Class<A> type) {
        return object instanceof Advised proxy
                ? Arrays.stream(proxy.getAdvisors())
                        .map(Advisor::getAdvice)
                        .filter(type::isInstance)
                        .map(type::cast)
                        .findFirst()
                        .orElse(null)
                : null;
    }

    /** For the {@code equals} of a proxy. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isSame(Object one, @Nullable Object other) {
        return one == other;
    }

    /** As {@code instanceof}, for classes that the application may lack. */
    public static boolean isInstanceOfAny(Object object, Set<String> classNames) {
        return Stream.<Class<?>>iterate(object.getClass(), type -> type != null, Class::getSuperclass)
                .anyMatch(type -> classNames.contains(type.getName()));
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
}
