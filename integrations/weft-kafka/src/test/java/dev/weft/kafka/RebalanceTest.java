package dev.weft.kafka;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.kafka.Topic.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineDump;
import dev.weft.Job;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The first member owns both partitions, and then a second takes one of them. */
@Tag("deep")
class RebalanceTest extends BrokerTest {
    private static final Duration LONG = Duration.ofMinutes(1);

    private Topic twoPartitions(int records) throws Exception {
        return cluster.newTopic(2).write(0, records, _ -> "key").write(1, records, _ -> "key");
    }

    /** A member that finishes nothing. It completes the result with its first record. */
    private static Job join(Topic topic, Protocol protocol, CompletableDeferred<ConsumerRecord<String, String>> first) {
        return consume(topic, topic.config(protocol), 1, OPTIONS.revocationGrace(Duration.ZERO), record -> {
            first.complete(record);
            awaitCancellation();
        });
    }

    /** Waits until the consumer is inside its rebalance listener, whose time limit shows in the tree of jobs. */
    private static void awaitGrace(Job consumer) throws Exception {
        eventually(() -> CoroutineDump.of(consumer).toString().contains("withTimeout"));
    }

    @ParameterizedTest
    @EnumSource
    void runningRecordsFinishWithinTheGraceAndAreCommitted(Protocol protocol) throws Exception {
        Topic topic = twoPartitions(3);
        var takenOver = CompletableDeferred.<ConsumerRecord<String, String>>create();
        coroutineScope(() -> {
            var options = NO_PERIODIC_COMMITS.revocationGrace(LONG);
            Job first = consume(topic, topic.config(protocol), 2, options, record -> {
                events.send(record.partition() + "@" + record.offset());
                gate.await();
            });
            assertThat(nextEvents(2)).containsExactlyInAnyOrder("0@0", "1@0");
            Job second = join(topic, protocol, takenOver);
            awaitGrace(first);
            gate.complete(true);

            assertThat(takenOver.await().offset()).isEqualTo(1);
            int kept = 1 - takenOver.await().partition();
            assertThat(nextEvents(2)).containsExactly(kept + "@1", kept + "@2");
            first.cancel();
            second.cancel();
        });
        assertThat(otherEvents()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aPartitionThatReturnsRunsFreshRecordsAndNoneOfTheOld(Protocol protocol) throws Exception {
        Topic topic = twoPartitions(4);
        var takenOver = CompletableDeferred.<ConsumerRecord<String, String>>create();
        var steps = List.of(new CopyOnWriteArrayList<String>(), new CopyOnWriteArrayList<String>());
        coroutineScope(() -> {
            var options = OPTIONS.revocationGrace(Duration.ofMillis(50));
            Job first = consume(topic, topic.config(protocol), 4, options, record -> {
                if (record.offset() == 1) {
                    try {
                        events.send("stuck");
                        gate.await();
                    } catch (CancelledError cancelled) {
                        steps.get(record.partition()).add(cancelled.getMessage());
                        throw cancelled;
                    }
                }
                steps.get(record.partition()).add(record.value());
            });
            nextEvents(2);
            Job second = join(topic, protocol, takenOver);
            int moved = takenOver.await().partition();
            assertThat(takenOver.await().offset()).isEqualTo(1);
            assertThat(steps.get(moved)).hasSize(2).last().asString().contains("revoked");

            second.cancelAndJoin();
            topic.awaitSoleOwnerOf(2);
            assertThat(topic.committed(moved)).isEqualTo(1);
            gate.complete(true);
            topic.awaitCommitted(0, 4);
            topic.awaitCommitted(1, 4);
            first.cancel();
        });
        assertThat(steps)
                .allSatisfy(own -> assertThat(own)
                        .filteredOn(step -> !step.contains("revoked"))
                        .containsExactly("0", "1", "2", "3"));
    }

    @Test
    void aHandlerThatOutlivesItsPartitionKeepsItsKeyAndCommitsNothing() throws Exception {
        Topic topic = twoPartitions(2);
        var takenOver = CompletableDeferred.<ConsumerRecord<String, String>>create();
        coroutineScope(() -> {
            var options = OPTIONS.revocationGrace(Duration.ZERO);
            Job first = consume(topic, topic.config(Protocol.EAGER), 8, options, record -> {
                events.send(record.key() + " " + record.partition() + "@" + record.offset());
                if (record.key().equals("key")) {
                    nonCancellable(() -> gate.await());
                }
            });
            nextEvents(2);
            Job second = join(topic, Protocol.EAGER, takenOver);
            int moved = takenOver.await().partition();
            int kept = 1 - moved;
            topic.write(kept, 1, _ -> "other");
            assertThat(events.receive()).isEqualTo("other " + kept + "@2");

            gate.complete(true);
            assertThat(nextEvents(2)).containsExactly("key " + kept + "@0", "key " + kept + "@1");
            topic.awaitCommitted(kept, 3);
            assertThat(topic.committed(moved)).isZero();
            first.cancel();
            second.cancel();
        });
    }

    @BothProtocols
    void aFailureDuringTheGraceEndsTheCallAndCommitsWhatCameBefore(Protocol protocol) throws Exception {
        Topic topic = twoPartitions(3);
        coroutineScope(() -> {
            var options = NO_PERIODIC_COMMITS.revocationGrace(LONG);
            var first = async(() ->
                    catchThrowable(() -> Kafka.process(topic.config(protocol), topic.names(), 2, options, record -> {
                        if (record.offset() == 1) {
                            events.send("runs");
                            gate.await();
                            throw new IOException("too late");
                        }
                    })));
            nextEvents(2);
            Job second = join(topic, protocol, CompletableDeferred.create());
            awaitGrace(first);
            gate.complete(true);

            assertThat(first.await()).isInstanceOf(RecordFailedException.class).hasRootCauseMessage("too late");
            assertThat(List.of(topic.committed(0), topic.committed(1))).containsExactly(1L, 1L);
            second.cancel();
        });
    }

    @ParameterizedTest
    @EnumSource
    void cancellationEndsTheGraceAndStillCommits(Protocol protocol) throws Exception {
        Topic topic = twoPartitions(3);
        coroutineScope(() -> {
            var options = NO_PERIODIC_COMMITS.revocationGrace(Duration.ofMinutes(4));
            Job first = consume(topic, topic.config(protocol), 2, options, record -> {
                if (record.offset() == 2) {
                    hang("handler");
                }
            });
            nextEvents(2);
            Job second = join(topic, protocol, CompletableDeferred.create());
            awaitGrace(first);
            first.cancelAndJoin();

            assertThat(List.of(topic.committed(0), topic.committed(1))).containsExactly(2L, 2L);
            second.cancel();
        });
    }

    @BothProtocols
    void aLostPartitionGetsNoGraceAndNoCommit(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 2, _ -> "key");
        var expelled = new CountDownLatch(1);
        // It runs on the polling thread, and so stands for a pause of the whole JVM.
        Deserializer<String> stalling = (_, bytes) -> {
            String value = new String(bytes, UTF_8);
            if (value.equals("stall")) {
                assertThatCode(expelled::await).doesNotThrowAnyException();
            }
            return value;
        };
        var config = topic.config(protocol, "value.deserializer", stalling, "max.poll.interval.ms", 3_000);
        coroutineScope(() -> {
            Job consumer = consume(topic, config, 1, NO_PERIODIC_COMMITS, record -> {
                try {
                    events.send(record.value());
                    if (record.offset() == 1) {
                        awaitCancellation();
                    }
                } catch (CancelledError cancelled) {
                    events.trySend(cancelled.getMessage());
                    throw cancelled;
                }
            });
            assertThat(nextEvents(2)).containsExactly("0", "1");
            topic.write(0, 1, _ -> "key", _ -> "stall");
            topic.awaitMembers(0);
            expelled.countDown();

            assertThat(events.receive()).contains("its partition was lost");
            assertThat(nextEvents(2)).containsExactly("0", "1");
            consumer.cancel();
        });
    }
}
