package dev.weft.spring.http;

import dev.weft.spring.support.Proxies;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/**
 * Has Boot's {@code RestClient} builders make cancellable clients. Boot's configurer gets each builder behind a proxy,
 * and passes that on. So the proxy sees every request factory that is set, be it by Boot or later by the application.
 */
final class RestClientBuilders implements BeanPostProcessor {
    private static final Set<String> CONFIGURERS = Set.of(
            "org.springframework.boot.restclient.autoconfigure.RestClientBuilderConfigurer",
            "org.springframework.boot.autoconfigure.web.client.RestClientBuilderConfigurer");

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!Proxies.isInstanceOfAny(bean, CONFIGURERS)) {
            return bean;
        }
        return Proxies.keepingClass(bean, (MethodInterceptor) call -> {
            @Nullable Object[] arguments = call.getArguments();
            if (arguments.length == 1 && arguments[0] instanceof RestClient.Builder builder) {
                arguments[0] = watching(builder);
            }
            return call.proceed();
        });
    }

    private static RestClient.Builder watching(RestClient.Builder builder) {
        return Proxies.implementing(RestClient.Builder.class, new Watching(builder));
    }

    private record Watching(RestClient.Builder builder) implements InvocationHandler {
        @Override
        @SuppressWarnings("unchecked")
        public @Nullable Object invoke(Object self, Method method, @Nullable Object[] arguments) throws Throwable {
            switch (method.getName()) {
                case "equals" -> {
                    return Proxies.isSame(self, arguments[0]);
                }
                case "apply" -> {
                    if (arguments[0] instanceof Consumer<?> steps) {
                        ((Consumer<Object>) steps).accept(self);
                        return self;
                    }
                }
                case "requestFactory" -> {
                    if (arguments[0] instanceof ClientHttpRequestFactory factory) {
                        arguments[0] = CancellableRequests.of(factory);
                    }
                }
                default -> {}
            }
            Object result = AopUtils.invokeJoinpointUsingReflection(builder, method, arguments);
            if (result instanceof RestClient.Builder returned) {
                return returned.equals(builder) ? self : watching(returned);
            }
            return result;
        }
    }
}
