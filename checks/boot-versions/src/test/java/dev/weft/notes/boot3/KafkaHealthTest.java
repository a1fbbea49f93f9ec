package dev.weft.notes.boot3;

import static dev.weft.Coroutines.delay;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.spring.kafka.KafkaProcessor;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.actuate.health.HealthEndpoint;
import org.springframework.boot.actuate.health.Status;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;

/** The consumer dies before it makes a client, so it needs no broker. */
@SpringBootTest(properties = "spring.kafka.consumer.group-id=notes")
class KafkaHealthTest {
    public static final class Broken extends StringDeserializer {
        @Override
        public void configure(Map<String, ?> config, boolean isKey) {
            throw new IllegalStateException("broken");
        }
    }

    @TestConfiguration
    static class Consumer {
        @Bean
        KafkaProcessor notesConsumer() {
            return KafkaProcessor.of(List.of("notes"), 1, _ -> {}).config("key.deserializer", Broken.class);
        }
    }

    @Test
    void aDeadConsumerTurnsHealthDown(@Autowired HealthEndpoint health) {
        while (health.health().getStatus().equals(Status.UP)) {
            delay(20);
        }

        assertThat(health.healthForPath("kafkaProcessors").getStatus()).isEqualTo(Status.DOWN);
    }
}
