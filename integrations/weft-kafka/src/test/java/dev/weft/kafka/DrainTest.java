package dev.weft.kafka;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.kafka.Topic.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineDump;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.flow.MutableStateFlow;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class DrainTest extends BrokerTest {
    private final MutableStateFlow<Boolean> stopping = MutableStateFlow.of(false);

    private ConsumerOptions draining(Duration grace) {
        return NO_PERIODIC_COMMITS.drainOn(stopping.filter(stop -> stop), grace);
    }

    private void beginDrain(Job consumer) throws Exception {
        stopping.setValue(true);
        eventually(() -> CoroutineDump.of(consumer).toString().contains("letRunningRecordsFinish"));
    }

    @BothProtocols
    void runningRecordsFinishNoNewOneBeginsAndTheCallReturns(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 6, i -> "key" + i);
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(protocol), 2, draining(Duration.ofMinutes(5)), record -> {
                events.send(record.value());
                gate.await();
            });
            assertThat(nextEvents(2)).containsExactlyInAnyOrder("0", "1");
            beginDrain(consumer);
            gate.complete(true);
            consumer.join();
            assertThat(consumer.state()).isEqualTo(Job.State.COMPLETED);
        });

        assertThat(otherEvents()).isEmpty();
        assertThat(topic.committed(0)).isEqualTo(2);
        assertThat(topic.members()).isEmpty();
    }

    @BothProtocols
    void whatHasFinishedIsCommittedBeforeTheRestIsCancelled(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 4, _ -> "key");
        coroutineScope(() -> {
            consume(topic, topic.config(protocol), 2, draining(Duration.ofMillis(50)), record -> {
                if (record.offset() == 2) {
                    try {
                        events.send("stuck");
                        awaitCancellation();
                    } finally {
                        nonCancellable(() -> events.send("cancelled at commit " + topic.committed(0)));
                    }
                }
            });
            events.receive();
            stopping.setValue(true);
        });

        assertThat(otherEvents()).containsExactly("cancelled at commit 2");
        assertThat(topic.committed(0)).isEqualTo(2);
    }

    @Test
    void aFailureOrACancellationDuringTheGraceEndsTheCallAsEver() throws Exception {
        for (boolean fails : List.of(true, false)) {
            stopping.setValue(false);
            Topic topic = cluster.newTopic(1).write(0, 2, _ -> "key");
            var failing = CompletableDeferred.<Boolean>create();
            try (var scope = CoroutineScope.supervised()) {
                var call = scope.async(() ->
                        consume(topic, topic.config(Protocol.EAGER), 2, draining(Duration.ofMinutes(5)), record -> {
                            if (record.offset() == 1) {
                                events.send("runs");
                                failing.await();
                                throw new IOException("too late");
                            }
                        }));
                events.receive();
                beginDrain(call);
                if (fails) {
                    failing.complete(true);
                    assertThatThrownBy(call::await).isInstanceOf(RecordFailedException.class);
                }
            }
            assertThat(topic.committed(0)).isOne();
        }
    }

    @Test
    void aFlowCompletesOnceWhatItHasEmittedIsAcknowledged() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        List<ReceivedRecord<String, String>> held = new CopyOnWriteArrayList<>();
        coroutineScope(() -> {
            var options = draining(Duration.ofMinutes(5));
            Job collector =
                    launch(() -> Kafka.<String, String>records(topic.config(Protocol.CONSUMER), topic.names(), options)
                            .collect(held::add));
            eventually(() -> held.size() == 3);
            beginDrain(collector);
            topic.write(0, 1, _ -> "key");
            held.forEach(ReceivedRecord::acknowledge);
        });

        assertThat(held).hasSize(3);
        assertThat(topic.committed(0)).isEqualTo(3);
    }
}
