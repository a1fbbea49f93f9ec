package dev.weft.spring.http;

import static java.util.Objects.requireNonNull;

import dev.weft.spring.support.Proxies;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.InterceptingClientHttpRequestFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestTemplate;

/** Makes each {@code RestTemplate} cancellable that is a bean, or that a builder bean builds. */
@SuppressWarnings("removal") // applications use it for as long as Spring has it
final class RestTemplates implements BeanPostProcessor {
    /** Boot 4 has moved the builder and its customizer, so both are found by name. */
    private static final Set<String> BUILDERS = Set.of(
            "org.springframework.boot.restclient.RestTemplateBuilder",
            "org.springframework.boot.web.client.RestTemplateBuilder");

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof RestTemplate template) {
            makeCancellable(template);
        }
        return BUILDERS.contains(bean.getClass().getName()) ? withCustomizer(bean) : bean;
    }

    private static Object withCustomizer(Object builder) {
        Class<?> type = builder.getClass();
        Class<?> customizerType =
                ClassUtils.resolveClassName(type.getPackageName() + ".RestTemplateCustomizer", type.getClassLoader());
        Object customizer =
                Proxies.implementing(customizerType, (self, method, arguments) -> switch (method.getName()) {
                    case "equals" -> Proxies.isSame(self, arguments[0]);
                    case "hashCode" -> System.identityHashCode(self);
                    case "toString" -> RestTemplates.class.getName();
                    default -> {
                        makeCancellable((RestTemplate) arguments[0]);
                        yield null;
                    }
                });
        Method add = ClassUtils.getMethod(type, "additionalCustomizers", Collection.class);
        return requireNonNull(ReflectionUtils.invokeMethod(add, builder, List.of(customizer)));
    }

    /** The getter puts the template's interceptors around the factory that was set. */
    private static void makeCancellable(RestTemplate template) {
        ClientHttpRequestFactory factory = template.getRequestFactory();
        if (!template.getInterceptors().isEmpty() && factory instanceof InterceptingClientHttpRequestFactory outer) {
            factory = outer.getDelegate();
        }
        ClientHttpRequestFactory cancellable = CancellableRequests.of(factory);
        if (!Proxies.isSame(cancellable, factory)) {
            template.setRequestFactory(cancellable);
        }
    }
}
