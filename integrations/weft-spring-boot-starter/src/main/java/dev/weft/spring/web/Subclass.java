package dev.weft.spring.web;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.cglib.core.CodeGenerationException;
import org.springframework.cglib.core.SpringNamingPolicy;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.objenesis.SpringObjenesis;

/** A generated subclass, for what Spring's proxies cannot do. Its instances run no constructor. */
final class Subclass {
    private static final SpringObjenesis OBJENESIS = new SpringObjenesis();

    private final Class<?> type;

    private Subclass(Class<?> type) {
        this.type = type;
    }

    /** Empty if the class is final or sealed, or its constructors are private. */
    static Optional<Subclass> of(Class<?> parent, Predicate<Method> overridden) {
        var enhancer = new Enhancer();
        enhancer.setNamingPolicy(SpringNamingPolicy.INSTANCE);
        enhancer.setSuperclass(parent);
        enhancer.setCallbackFilter(method -> overridden.test(method) ? 1 : 0);
        enhancer.setCallbackTypes(new Class<?>[] {NoOp.class, MethodInterceptor.class});
        try {
            return Optional.of(new Subclass(enhancer.createClass()));
        } catch (IllegalArgumentException | CodeGenerationException | LinkageError _) {
            return Optional.empty();
        }
    }

    /** An object with empty fields, whose overridden methods call the interceptor. */
    Object newInstance(MethodInterceptor interceptor) {
        var instance = (Factory) OBJENESIS.newInstance(type);
        instance.setCallbacks(new Callback[] {NoOp.INSTANCE, interceptor});
        return instance;
    }
}
