package dev.weft.kafka;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.kafka.Topic.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitTest extends BrokerTest {
    @BothProtocols
    void aCommitHasTheLeaderEpochAndAMemberWithNothingToDoLeavesItThere(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(3).write(0, 2, _ -> "key").write(1, 2, _ -> "key");
        for (int member = 0; member < 2; member++) {
            long marks = member + 1L;
            coroutineScope(() -> {
                Job consumer = consume(topic, topic.config(protocol), 4, OPTIONS, record -> {
                    if (record.partition() == 1 && record.offset() == 1) {
                        awaitCancellation();
                    }
                });
                topic.awaitCommitted(0, 2);
                topic.awaitCommitted(1, 1);
                topic.write(2, 1, _ -> "mark").awaitCommitted(2, marks);
                consumer.cancel();
            });

            assertThat(topic.commits().values())
                    .hasSize(3)
                    .allMatch(commit -> commit.leaderEpoch().isPresent());
        }
    }

    @BothProtocols
    void cancellationCommitsWhatIsDoneAndLeavesTheGroup(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 10, _ -> "key");
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(protocol), 10, NO_PERIODIC_COMMITS, record -> {
                if (record.offset() >= 3) {
                    hang(record.value());
                }
            });
            assertThat(events.receive()).isEqualTo("3 runs");
            consumer.cancel();
        });
        assertThat(otherEvents()).containsExactly("3 cancelled");
        assertThat(topic.committed(0)).isEqualTo(3);
        assertThat(topic.members()).isEmpty();
    }

    @BothProtocols
    void anInterruptedThreadCommitsAndLeavesToo(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 10, _ -> "key");
        for (int round = 1; round <= 3; round++) {
            long stuck = round * 3L;
            var call = new FutureTask<>(() -> catchThrowable(() ->
                    Kafka.process(topic.config(protocol), topic.names(), 10, NO_PERIODIC_COMMITS, record -> {
                        if (record.offset() == stuck) {
                            hang("handler");
                        }
                    })));
            Thread thread = Thread.ofPlatform().start(call);
            assertThat(events.receive()).isEqualTo("handler runs");
            thread.interrupt();

            assertThat(call.get()).isInstanceOf(CancellationException.class);
            assertThat(events.receive()).isEqualTo("handler cancelled");
            assertThat(topic.committed(0)).isEqualTo(stuck);
            assertThat(topic.members()).isEmpty();
        }
    }

    @Test
    void aHandlerThatSwallowsItsCancellationHasNotFinished() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(Protocol.CONSUMER), 1, OPTIONS, record -> {
                if (record.offset() == 1) {
                    try {
                        gate.complete(true);
                        Thread.sleep(Duration.ofDays(1));
                    } catch (InterruptedException swallowed) {
                        events.trySend("interrupted");
                    }
                }
            });
            gate.await();
            consumer.cancel();
        });
        assertThat(otherEvents()).containsExactly("interrupted");
        assertThat(topic.committed(0)).isEqualTo(1);
    }

    @Test
    void progressIsCommittedWhileACancelledHandlerCleansUp() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        var options = OPTIONS.commitInterval(Duration.ofSeconds(1));
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(Protocol.CONSUMER), 1, options, record -> {
                if (record.offset() == 2) {
                    nonCancellable(() -> {
                        events.send("cleaning up");
                        gate.await();
                    });
                }
            });
            events.receive();
            consumer.cancel();
            topic.awaitCommitted(0, 2);
            assertThat(topic.members()).hasSize(1);
            gate.complete(true);
        });
        assertThat(topic.members()).isEmpty();
    }

    @BothProtocols
    void aStuckRecordHoldsBackCommitsButNotTheRecordsBehindIt(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2).write(0, 5_000, i -> "key" + i);
        var finished = new CountDownLatch(4_999);
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(protocol), 8, OPTIONS.readAhead(200), record -> {
                if (record.offset() == 1) {
                    gate.await();
                }
                finished.countDown();
            });
            finished.await();
            topic.write(1, 1, _ -> "a later commit").awaitCommitted(1, 1);
            assertThat(topic.committed(0)).isEqualTo(1);

            gate.complete(true);
            topic.awaitCommitted(0, 5_000);
            consumer.cancel();
        });
    }

    @BothProtocols
    void commitsPassAbortedRecordsAndTrailingMarkers(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1);
        try (var producer = cluster.newProducer(Map.of("transactional.id", topic.name()))) {
            producer.initTransactions();
            for (String value : List.of("kept", "aborted", "kept too", "aborted too")) {
                producer.beginTransaction();
                Kafka.send(producer, new ProducerRecord<>(topic.name(), "key", value));
                if (value.startsWith("kept")) {
                    producer.commitTransaction();
                } else {
                    producer.abortTransaction();
                }
            }
        }
        coroutineScope(() -> {
            var config = topic.config(protocol, "isolation.level", "read_committed");
            Job consumer = consume(topic, config, 4, OPTIONS, record -> {
                events.send(record.value());
                if (record.offset() > 0) {
                    gate.await();
                }
            });
            topic.awaitCommitted(0, 4);
            gate.complete(true);
            topic.awaitCommitted(0, 8);
            consumer.cancel();
        });
        assertThat(otherEvents()).containsExactly("kept", "kept too");
    }

    @Test
    void commitsPassTheGapsOfCompaction() throws Exception {
        var compacted = Map.of("cleanup.policy", "compact", "segment.ms", "1", "min.cleanable.dirty.ratio", "0");
        Topic topic = cluster.newTopic(1, compacted).write(0, 10, i -> i == 0 ? "first" : "overwritten");
        long later = System.currentTimeMillis() + 1_000; // so that a new segment begins, and the old one is cleaned
        Kafka.send(cluster.producer, new ProducerRecord<>(topic.name(), 0, later, "last", "10"));
        eventually(() -> offsetsOf(topic).equals(List.of(0L, 9L, 10L)));
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(Protocol.CONSUMER), 4, OPTIONS, record -> {
                if (record.offset() == 9) {
                    gate.await();
                }
            });
            topic.awaitCommitted(0, 9);
            gate.complete(true);
            topic.awaitCommitted(0, 11);
            consumer.cancel();
        });
    }

    private static List<Long> offsetsOf(Topic topic) {
        var offsets = new ArrayList<Long>();
        try (var reader = new KafkaConsumer<String, String>(topic.config(Protocol.EAGER, "group.id", null))) {
            reader.assign(List.of(new TopicPartition(topic.name(), 0)));
            while (!offsets.contains(10L)) {
                reader.poll(Duration.ofMillis(100)).forEach(record -> offsets.add(record.offset()));
            }
        }
        return offsets;
    }

    @BothProtocols
    void aGroupThatStartsAtTheEndMissesNothingWrittenSince(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 5, _ -> "old");
        var config = topic.config(protocol, "auto.offset.reset", "latest");
        coroutineScope(() -> {
            Job first = consume(topic, config, 1, OPTIONS, record -> events.send("first got " + record.key()));
            topic.awaitCommitted(0, 5);
            first.cancelAndJoin();

            topic.write(0, 1, _ -> "new");
            Job second = consume(topic, config, 1, OPTIONS, record -> events.send("second got " + record.key()));
            assertThat(events.receive()).isEqualTo("second got new");
            second.cancel();
        });
    }

    @ParameterizedTest
    @CsvSource({"EAGER, false", "EAGER, true", "CONSUMER, false", "CONSUMER, true"})
    void aRefusedCommitEndsTheCall(Protocol protocol, boolean atCancellation) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 10, _ -> "key");
        // The partition stays paused, so only a commit meets the refusal.
        var options = (atCancellation ? NO_PERIODIC_COMMITS : OPTIONS).readAhead(1);
        var config = topic.config(protocol, "max.poll.records", 5);
        assertThatThrownBy(() -> coroutineScope(() -> {
                    Job consumer = consume(topic, config, 1, options, record -> {
                        if (record.offset() == 0) {
                            events.send("0 runs");
                            gate.await();
                        } else {
                            hang(record.value());
                        }
                    });
                    events.receive();
                    denyReading(topic);
                    gate.complete(true);
                    events.receive();
                    if (atCancellation) {
                        consumer.cancel();
                    }
                }))
                .isInstanceOf(KafkaException.class)
                .hasMessageStartingWith("Could not commit [" + topic.name() + "-0]")
                .hasCauseInstanceOf(TopicAuthorizationException.class);
        assertThat(topic.members()).isEmpty();
    }

    private void denyReading(Topic topic) throws Exception {
        var resource = new ResourcePattern(ResourceType.TOPIC, topic.name(), PatternType.LITERAL);
        var allowAll = new AclBinding(
                resource, new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW));
        var denyRead = new AclBinding(
                resource, new AccessControlEntry("User:*", "*", AclOperation.READ, AclPermissionType.DENY));
        for (AclBinding binding : List.of(allowAll, denyRead)) {
            cluster.admin.createAcls(List.of(binding)).all().get();
            eventually(() -> !cluster.admin
                    .describeAcls(binding.toFilter())
                    .values()
                    .get()
                    .isEmpty());
        }
    }
}
