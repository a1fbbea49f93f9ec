package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Job;
import dev.weft.flow.Flow;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.junit.jupiter.api.Test;

class RecordFlowTest extends BrokerTest {
    private static Flow<ReceivedRecord<String, String>> records(Topic topic, Protocol protocol) {
        return Kafka.records(topic.config(protocol), topic.names(), NO_PERIODIC_COMMITS);
    }

    @BothProtocols
    void eachCollectionGoesOnAtTheFirstUnacknowledgedRecord(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 10, _ -> "key");
        var records = records(topic, protocol);

        var first = records.take(5)
                .onEach(received -> {
                    if (received.record().offset() != 3) {
                        received.acknowledge();
                        received.acknowledge();
                    }
                })
                .toList();
        first.get(3).acknowledge();

        assertThat(first).extracting(received -> received.record().value()).containsExactly("0", "1", "2", "3", "4");
        assertThat(topic.members()).isEmpty();
        assertThat(records.first()).hasToString(topic.name() + "-0@3");
    }

    @Test
    void acknowledgementsMayComeLateInAnyOrderAndFromAnyThread() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 300, _ -> "key");
        coroutineScope(() -> {
            Job collector =
                    launch(() -> Kafka.records(topic.config(Protocol.CONSUMER), topic.names(), OPTIONS.readAhead(10))
                            .chunked(100)
                            .collect(chunk -> Thread.ofPlatform()
                                    .start(() -> chunk.reversed().forEach(ReceivedRecord::acknowledge))));
            topic.awaitCommitted(0, 300);
            collector.cancel();
        });
    }

    @Test
    void theCollectorsFailurePassesAsItIsAfterTheCommit() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 5, _ -> "key");
        var failure = new IllegalStateException("no");
        assertThatThrownBy(() -> records(topic, Protocol.EAGER).collect(received -> {
                    if (received.record().offset() == 2) {
                        throw failure;
                    }
                    received.acknowledge();
                }))
                .isSameAs(failure);
        assertThat(topic.committed(0)).isEqualTo(2);
    }

    @Test
    void theFlowsOwnFailuresReachCatchError() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key", i -> i == 2 ? "three" : "four");
        var unreadable = topic.config(Protocol.CONSUMER, "value.deserializer", IntegerDeserializer.class);
        var noOffset = topic.config(Protocol.CONSUMER, "auto.offset.reset", "none");
        for (var config : List.of(noOffset, unreadable)) {
            Kafka.records(config, topic.names())
                    .onEach(ReceivedRecord::acknowledge)
                    .map(received -> "offset " + received.record().offset())
                    .catchError((failure, out) -> out.emit(failure.getClass().getSimpleName()))
                    .collect(events::send);
        }
        assertThat(otherEvents())
                .containsExactly("NoOffsetForPartitionException", "offset 0", "offset 1", "RecordFailedException");
    }

    @Test
    void aDivertedRecordIsFinishedAndNotEmitted() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 2, _ -> "key", i -> i == 0 ? "three" : "four");
        var config = topic.config(Protocol.EAGER, "value.deserializer", IntegerDeserializer.class);
        var options = OPTIONS.onUnreadable((record, _) -> events.send("diverted " + record.offset()));

        assertThat(Kafka.records(config, topic.names(), options)
                        .first()
                        .record()
                        .offset())
                .isEqualTo(1);
        assertThat(otherEvents()).containsExactly("diverted 0");
        assertThat(topic.committed(0)).isEqualTo(1);
    }

    @BothProtocols
    void anAcknowledgementAfterTheRevocationCommitsNothing(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2).write(0, 1, _ -> "key").write(1, 1, _ -> "key");
        var options = OPTIONS.revocationGrace(Duration.ofMillis(50));
        Flow<ReceivedRecord<String, String>> records = Kafka.records(topic.config(protocol), topic.names(), options);
        int moved = coroutineScope(() -> {
            var first = records.produceIn(currentScope());
            var old = List.of(first.receive(), first.receive());
            var second = records.produceIn(currentScope());
            int partition = second.receive().record().partition();
            old.forEach(ReceivedRecord::acknowledge);
            first.cancel();
            second.cancel();
            return partition;
        });
        assertThat(topic.committed(moved)).isZero();
    }
}
