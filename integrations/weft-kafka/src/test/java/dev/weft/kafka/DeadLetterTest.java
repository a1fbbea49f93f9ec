package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Job;
import dev.weft.Retry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Test;

class DeadLetterTest extends BrokerTest {
    private static final Retry TWICE_MORE = Retry.times(2).when(failure -> failure instanceof IOException);

    private static List<ConsumerRecord<String, String>> read(Topic topic, int count) {
        return Kafka.<String, String>records(topic.config(Protocol.CONSUMER), topic.names(), OPTIONS)
                .take(count)
                .map(ReceivedRecord::record)
                .toList();
    }

    private static String header(ConsumerRecord<?, ?> letter, String name) {
        return new String(letter.headers().lastHeader(name).value(), UTF_8);
    }

    @BothProtocols
    void aRecordGoesThereAfterItsRetriesAndItsKeyGoesOn(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1);
        var letters = new Topic(cluster, topic.name() + "-dlt");
        cluster.admin
                .createTopics(List.of(new NewTopic(letters.name(), 1, (short) 1)))
                .all()
                .get();
        for (String value : List.of("declined", "unreadable", "invalid", "fine")) {
            var record = new ProducerRecord<>(topic.name(), "key", value);
            record.headers().add("type", "order".getBytes(UTF_8));
            cluster.producer.send(record).get();
        }
        Deserializer<String> picky =
                (_, bytes) -> bytes[0] == 'u' ? "" + Integer.parseInt("u") : new String(bytes, UTF_8);

        coroutineScope(() -> {
            var config = topic.config(protocol, "value.deserializer", picky);
            Job consumer = consume(topic, config, 4, OPTIONS.deadLetters(TWICE_MORE), record -> {
                events.send(record.value());
                record.headers().remove("type");
                switch (record.value()) {
                    case "declined" -> throw new IOException("no money");
                    case "invalid" -> launch(() -> Integer.parseInt("x".repeat(2_000_000)));
                    default -> {}
                }
            });
            topic.awaitCommitted(0, 4);
            consumer.cancel();
        });

        assertThat(otherEvents()).containsExactly("declined", "declined", "declined", "invalid", "fine");
        assertThat(read(letters, 3))
                .extracting(letter -> List.of(
                        letter.key() + "=" + letter.value(),
                        header(letter, "type"),
                        ByteBuffer.wrap(letter.headers()
                                        .lastHeader("kafka_dlt-original-offset")
                                        .value())
                                .getLong(),
                        header(letter, "kafka_dlt-exception-fqcn")))
                .containsExactly(
                        List.of("key=declined", "order", 0L, "java.io.IOException"),
                        List.of("key=unreadable", "order", 1L, "java.lang.NumberFormatException"),
                        List.of("key=invalid", "order", 2L, "java.lang.NumberFormatException"));
    }

    @Test
    void aRecordWhoseDeadLetterIsNotAcknowledgedEndsTheCallAndStaysUncommitted() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        var config = topic.config(Protocol.EAGER, "max.block.ms", 300);
        var options = OPTIONS.deadLetters(Retry.times(0), _ -> "no-such-topic");

        assertThatThrownBy(() -> Kafka.process(config, topic.names(), 4, options, record -> {
                    if (record.offset() == 1) {
                        throw new IOException("no money");
                    }
                }))
                .isInstanceOf(RecordFailedException.class)
                .hasMessageContainingAll("offset 1 failed, and did not become a dead letter", "no-such-topic")
                .hasStackTraceContaining("no money")
                .hasCauseInstanceOf(TimeoutException.class);
        assertThat(topic.committed(0)).isOne();
    }

    @Test
    void aHandlerThatIsCancelledOrThrowsAnErrorMakesNoDeadLetter() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 2, i -> "key" + i);
        Topic letters = cluster.newTopic(1);
        var options = OPTIONS.deadLetters(TWICE_MORE, _ -> letters.name());

        assertThatThrownBy(() -> Kafka.process(topic.config(Protocol.EAGER), topic.names(), 2, options, record -> {
                    if (record.offset() == 0) {
                        gate.await();
                        throw new AssertionError("a bug");
                    }
                    try {
                        gate.complete(true);
                        Thread.sleep(Duration.ofDays(1));
                    } catch (InterruptedException cancelled) {
                        throw new IOException(cancelled);
                    }
                }))
                .hasRootCauseMessage("a bug");

        assertThat(topic.committed(0)).isZero();
        assertThat(read(letters.write(0, 1, _ -> "first"), 1).getFirst().key()).isEqualTo("first");
    }

    @Test
    void refusesToSendDeadLettersToATopicThatItConsumes() throws Exception {
        Topic topic = cluster.newTopic(1);
        var options = OPTIONS.deadLetters(TWICE_MORE, name -> name);

        assertThatThrownBy(() -> Kafka.records(topic.config(Protocol.EAGER), topic.names(), options))
                .hasMessageContaining("a topic that this call does not consume");
    }
}
