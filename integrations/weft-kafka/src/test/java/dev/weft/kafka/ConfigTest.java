package dev.weft.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.channel.Channel;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigTest extends BrokerTest {
    private Topic unused() {
        return new Topic(cluster, "unused");
    }

    private void process(Map<String, ?> config, ConsumerOptions options) {
        Kafka.process(config, unused().names(), 1, options, _ -> {});
    }

    static Stream<Object> truths() {
        return Stream.of(true, "true", " TRUE ");
    }

    @ParameterizedTest
    @MethodSource("truths")
    void autoCommitIsRefusedByName(Object truth) {
        var config = unused().config(Protocol.EAGER, "enable.auto.commit", truth);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> process(config, OPTIONS))
                .withMessageContaining("enable.auto.commit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Kafka.records(config, List.of("unused")))
                .withMessageContaining("enable.auto.commit");
    }

    @Test
    void aMissingOrWrongEntryIsNamed() {
        for (String name : List.of("group.id", "key.deserializer", "value.deserializer", "bootstrap.servers")) {
            var config = unused().config(Protocol.EAGER);
            config.remove(name);
            assertThatThrownBy(() -> process(config, OPTIONS)).hasMessageContaining(name);
        }
        for (Object[] entry : new Object[][] {
            {"value.deserializer", null},
            {"value.deserializer", "no.such.Class"},
            {"enable.auto.commit", "maybe"},
            {"group.id", " "}
        }) {
            assertThatThrownBy(() -> process(unused().config(Protocol.EAGER, entry), OPTIONS))
                    .hasMessageContaining((String) entry[0]);
        }
    }

    @Test
    void aGraceThatWouldExpelTheMemberIsRefused() {
        var config = unused().config(Protocol.EAGER, "max.poll.interval.ms", "4000");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> process(config, OPTIONS.revocationGrace(Duration.ofSeconds(4))))
                .withMessageContainingAll("revocationGrace", "max.poll.interval.ms");
        assertThat(new Settings(config, unused().names(), OPTIONS).grace).hasSeconds(2);
    }

    @Test
    void badArgumentsAreNamed() {
        var config = unused().config(Protocol.EAGER);
        var refusals = Map.<String, ThrowingCallable>of(
                "concurrency", () -> Kafka.process(config, List.of("unused"), 0, _ -> {}),
                "at least one topic", () -> Kafka.process(config, List.of(), 1, _ -> {}),
                "blank", () -> Kafka.records(config, List.of("")),
                "handler", () -> Kafka.process(config, List.of("unused"), 1, null),
                "producer", () -> Kafka.send(null, new ProducerRecord<>("unused", "value")),
                "revocationGrace", () -> OPTIONS.revocationGrace(Duration.ofSeconds(-1)),
                "commitInterval", () -> OPTIONS.commitInterval(Duration.ZERO),
                "commitTimeout", () -> OPTIONS.commitTimeout(null),
                "readAhead", () -> OPTIONS.readAhead(0));
        refusals.forEach((name, call) -> assertThatThrownBy(call).hasMessageContaining(name));
    }

    /** Reports to the channel that its config holds. */
    public static final class Reporting extends StringDeserializer {
        private Channel<String> events;

        @Override
        @SuppressWarnings("unchecked")
        public void configure(Map<String, ?> config, boolean isKey) {
            events = (Channel<String>) config.get("events");
            events.trySend("configured, key " + isKey);
        }

        @Override
        public void close() {
            events.trySend("closed");
        }
    }

    @Test
    void aConfigOfTextWorksAndItsDeserializersAreConfiguredAndClosed() throws Exception {
        Topic topic = cluster.newTopic(1);
        long now = System.currentTimeMillis();
        var headers = List.<Header>of(new RecordHeader("trace", new byte[] {7}), new RecordHeader("empty", null));
        Kafka.send(cluster.producer, new ProducerRecord<>(topic.name(), 0, now, "key", "value", headers));
        var config = topic.config(Protocol.CONSUMER, "enable.auto.commit", "false", "max.poll.records", "3");
        config.put("key.deserializer", Reporting.class.getName());
        config.put("value.deserializer", Reporting.class.getName());
        config.put("events", events);
        var options = OPTIONS.commitTimeout(ChronoUnit.FOREVER.getDuration());

        var record = Kafka.records(config, topic.names(), options).first().record();

        assertThat(List.of(record.key(), record.value(), record.timestamp())).containsExactly("key", "value", now);
        assertThat(record.headers()).containsExactlyElementsOf(headers);
        assertThat(otherEvents()).containsExactly("configured, key true", "configured, key false", "closed", "closed");
    }
}
