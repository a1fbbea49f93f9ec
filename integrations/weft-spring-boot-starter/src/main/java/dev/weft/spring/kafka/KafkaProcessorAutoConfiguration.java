package dev.weft.spring.kafka;

import dev.weft.kafka.ConsumerOptions;
import dev.weft.kafka.KafkaTelemetry;
import dev.weft.spring.support.Durations;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.util.ClassUtils;

/** Runs the {@link KafkaProcessor} beans, if there are any. Test slices leave it out. */
@AutoConfiguration
@ConditionalOnClass(name = "dev.weft.kafka.Kafka")
@ConditionalOnBean(type = "dev.weft.spring.kafka.KafkaProcessor")
@Import(KafkaHealth.class)
final class KafkaProcessorAutoConfiguration {
    @Bean
    KafkaProcessors weftKafkaProcessors(ListableBeanFactory beans, Environment environment) {
        return new KafkaProcessors(
                beans,
                new KafkaProcessors.Setup(
                        () -> configOf(beans),
                        options -> withTelemetry(options, beans),
                        Durations.read(environment, "weft.shutdown.grace", Duration.ofSeconds(10)),
                        environment.getProperty("spring.kafka.listener.auto-startup", Boolean.class, true)));
    }

    /** Boot's factory has {@code spring.kafka.*} as the client takes it, with SSL bundles and service connections. */
    private static Map<String, Object> configOf(ListableBeanFactory beans) {
        ConsumerFactory<?, ?> factory = isPresent("org.springframework.kafka.core.ConsumerFactory")
                ? beans.getBeanProvider(ConsumerFactory.class).getIfUnique()
                : null;
        if (factory == null) {
            throw new IllegalStateException(
                    "A KafkaProcessor takes its config from the application's ConsumerFactory. "
                            + "Add spring-boot-starter-kafka (spring-kafka on Boot 3), or mark one of several factories as @Primary");
        }
        var config = new HashMap<>(factory.getConfigurationProperties());
        config.compute(
                ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG,
                (_, named) -> factory.getKeyDeserializer() instanceof Object own ? own : named);
        config.compute(
                ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG,
                (_, named) -> factory.getValueDeserializer() instanceof Object own ? own : named);
        return config;
    }

    private static ConsumerOptions withTelemetry(ConsumerOptions options, ListableBeanFactory beans) {
        ConsumerOptions traced =
                beans.getBeanProvider(ObservationRegistry.class).getIfUnique() instanceof ObservationRegistry registry
                        ? KafkaTelemetry.withTracing(options, registry)
                        : options;
        return isPresent("io.micrometer.core.instrument.MeterRegistry")
                        && beans.getBeanProvider(MeterRegistry.class).getIfUnique() instanceof MeterRegistry registry
                ? KafkaTelemetry.withMetrics(traced, registry)
                : traced;
    }

    private static boolean isPresent(String type) {
        return ClassUtils.isPresent(type, KafkaProcessorAutoConfiguration.class.getClassLoader());
    }
}
