package dev.weft.kafka;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.kafka.Topic.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PausingTest extends BrokerTest {
    private static final int POLL = 20;
    private static final int READ_AHEAD = 100;

    private final AtomicInteger polled = new AtomicInteger();
    private final Deserializer<String> counting = (_, _) -> "value " + polled.incrementAndGet();

    private Map<String, Object> config(Topic topic, Protocol protocol) {
        return topic.config(protocol, "value.deserializer", counting, "max.poll.records", POLL);
    }

    @BothProtocols
    void aSlowHandlerOutlastsThePollIntervalInBoundedMemory(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 1_000, i -> "key" + i);
        var config = config(topic, protocol);
        config.put("max.poll.interval.ms", "3000");
        coroutineScope(() -> {
            Job consumer = consume(topic, config, 2, OPTIONS.readAhead(READ_AHEAD), _ -> gate.await());
            eventually(() -> polled.get() >= READ_AHEAD);
            var members = topic.members();
            delay(Duration.ofMillis(3_500)); // real time is the subject

            assertThat(topic.members())
                    .extracting("memberId")
                    .containsExactly(members.getFirst().consumerId());
            assertThat(polled.get()).isLessThanOrEqualTo(2 + READ_AHEAD + POLL);
            gate.complete(true);
            topic.awaitCommitted(0, 1_000);
            consumer.cancel();
        });
        assertThat(polled).hasValue(1_000);
    }

    @ParameterizedTest
    @EnumSource(names = {"COOPERATIVE", "CONSUMER"})
    void aPartitionThatArrivesDuringAPauseStaysPaused(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2);
        coroutineScope(() -> {
            Job other = consume(topic, topic.config(protocol), 1, OPTIONS, _ -> awaitCancellation());
            topic.awaitCommitted(0, 0);
            Job slow = consume(topic, config(topic, protocol), 1, OPTIONS.readAhead(READ_AHEAD), _ -> gate.await());
            topic.awaitMembers(2);
            topic.write(0, 500, _ -> null).write(1, 500, _ -> null);
            eventually(() -> polled.get() > READ_AHEAD);

            other.cancelAndJoin();
            topic.awaitSoleOwnerOf(2);
            delay(Duration.ofSeconds(1)); // many polls, none of which may return a record
            assertThat(polled.get()).isLessThanOrEqualTo(1 + READ_AHEAD + POLL);

            gate.complete(true);
            topic.awaitCommitted(0, 500);
            topic.awaitCommitted(1, 500);
            slow.cancel();
        });
        assertThat(polled).hasValue(1_000);
    }

    @BothProtocols
    void aHotKeyFillsNeitherTheMemoryNorTheOtherPartitionsShare(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2).write(0, 1_000, _ -> "hot");
        coroutineScope(() -> {
            Job consumer = consume(topic, config(topic, protocol), 4, OPTIONS.readAhead(READ_AHEAD), record -> {
                if (record.partition() == 0) {
                    gate.await();
                }
            });
            eventually(() -> polled.get() >= READ_AHEAD);
            topic.write(1, 500, i -> "key" + i).awaitCommitted(1, 500);
            assertThat(polled.get() - 500).isLessThanOrEqualTo(1 + READ_AHEAD + POLL);

            gate.complete(true);
            topic.awaitCommitted(0, 1_000);
            consumer.cancel();
        });
    }

    @Test
    void largeRecordsCountByTheirSize() throws Exception {
        String large = "x".repeat(80 * 1024);
        Topic topic = cluster.newTopic(1).write(0, 40, _ -> "key", _ -> large);
        var config = config(topic, Protocol.EAGER);
        config.put("max.poll.records", 1);
        var lead = new AtomicInteger();
        coroutineScope(() -> {
            Job consumer = consume(topic, config, 1, OPTIONS.readAhead(READ_AHEAD), record -> {
                delay(10);
                lead.accumulateAndGet(polled.get() - (int) record.offset(), Math::max);
            });
            topic.awaitCommitted(0, 40);
            consumer.cancel();
        });
        assertThat(lead.get()).isLessThanOrEqualTo(1 + READ_AHEAD / 10);
    }
}
