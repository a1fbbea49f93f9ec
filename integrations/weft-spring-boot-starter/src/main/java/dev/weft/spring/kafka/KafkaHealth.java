package dev.weft.spring.kafka;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * Adds the health indicator {@code kafkaProcessors}, which is down while a consumer is dead. Boot 3 and Boot 4 have the
 * same types for that in different packages, so it finds them by name.
 */
final class KafkaHealth implements ImportBeanDefinitionRegistrar {
    private static final List<String> PACKAGES =
            List.of("org.springframework.boot.health.contributor", "org.springframework.boot.actuate.health");

    private final BeanFactory beans;
    private final ClassLoader loader;

    KafkaHealth(BeanFactory beans, ClassLoader loader) {
        this.beans = beans;
        this.loader = loader;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        PACKAGES.stream()
                .filter(name -> ClassUtils.isPresent(name + ".HealthIndicator", loader))
                .findFirst()
                .ifPresent(name -> registry.registerBeanDefinition(
                        "kafkaProcessorsHealthIndicator",
                        definitionOf(
                                ClassUtils.resolveClassName(name + ".HealthIndicator", loader),
                                ClassUtils.resolveClassName(name + ".Health", loader))));
    }

    private <T> RootBeanDefinition definitionOf(Class<T> indicator, Class<?> health) {
        Supplier<T> proxy = () -> indicator.cast(Proxy.newProxyInstance(
                loader, new Class<?>[] {indicator}, new Indicator(beans.getBean(KafkaProcessors.class), health)));
        return new RootBeanDefinition(indicator, proxy);
    }

    private record Indicator(KafkaProcessors processors, Class<?> health) implements InvocationHandler {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, arguments);
            }
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                case "toString" -> "The health of the Kafka processors";
                default -> present();
            };
        }

        private Object present() throws ReflectiveOperationException {
            Map<String, String> deaths = Map.copyOf(processors.deaths());
            Object builder = health.getMethod(deaths.isEmpty() ? "up" : "down").invoke(null);
            builder.getClass().getMethod("withDetails", Map.class).invoke(builder, deaths);
            return builder.getClass().getMethod("build").invoke(builder);
        }
    }
}
