package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.kafka.Topic.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.Retry;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SendTest extends BrokerTest {
    @Test
    void itReturnsWhereTheRecordWasWritten() throws Exception {
        Topic topic = cluster.newTopic(2).write(1, 3, _ -> "key");
        var written = Kafka.send(cluster.producer, new ProducerRecord<>(topic.name(), 1, "key", "value"));
        assertThat(written).hasToString(topic.name() + "-1@3");
    }

    @ParameterizedTest
    @ValueSource(ints = {2_000, 2_000_000})
    void itThrowsWhatTheBrokerOrTheProducerObjects(int size) throws Exception {
        Topic topic = cluster.newTopic(1, Map.of("max.message.bytes", "1000"));
        try (var producer = cluster.newProducer(Map.of())) {
            assertThatThrownBy(() -> Kafka.send(producer, new ProducerRecord<>(topic.name(), "x".repeat(size))))
                    .isInstanceOf(RecordTooLargeException.class);
        }
    }

    @Test
    void aCancelledCallerSendsNothing() throws Exception {
        Topic topic = cluster.newTopic(1);
        var record = new ProducerRecord<>(topic.name(), "key", "value");
        coroutineScope(() -> launch(() -> {
            currentJob().cancel();
            Kafka.send(cluster.producer, record);
        }));
        assertThat(Kafka.send(cluster.producer, record).offset()).isZero();
    }

    @Test
    void theWaitForMetadataHoldsNoTurnAndEndsWithCancellation() throws Exception {
        Topic topic = cluster.newTopic(1);
        try (var producer = cluster.newProducer(Map.of("max.block.ms", 600_000))) {
            runBlocking(() -> {
                var sender = CompletableDeferred.<Thread>create();
                Job job = launch(() -> {
                    sender.complete(Thread.currentThread());
                    Kafka.send(producer, new ProducerRecord<>("no-such-topic", "value"));
                });
                eventually(() -> sender.await().getState() == Thread.State.TIMED_WAITING);
                job.cancelAndJoin();
                assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
            });
            assertThat(Kafka.send(producer, new ProducerRecord<>(topic.name(), "value"))
                            .offset())
                    .isZero();
        }
    }

    @Test
    void aHandlerRetriesAndThenSendsToADeadLetterTopic() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        Topic dead = cluster.newTopic(1);
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(Protocol.CONSUMER), 4, OPTIONS, record -> {
                try {
                    retry(Retry.times(1), () -> {
                        events.send(record.value());
                        if (record.offset() == 1) {
                            throw new IOException("refused");
                        }
                    });
                } catch (IOException failure) {
                    Kafka.send(cluster.producer, new ProducerRecord<>(dead.name(), record.key(), record.value()));
                }
            });
            topic.awaitCommitted(0, 3);
            consumer.cancel();
        });
        assertThat(otherEvents()).containsExactly("0", "1", "1", "2");
        assertThat(Kafka.records(dead.config(Protocol.CONSUMER), dead.names())
                        .first()
                        .record()
                        .value())
                .isEqualTo("1");
    }
}
