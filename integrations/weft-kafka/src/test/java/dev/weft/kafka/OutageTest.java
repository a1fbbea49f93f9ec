package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.TimedOutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** It has a broker of its own, and puts all that needs it down into one outage. */
@Tag("deep")
class OutageTest {
    private static final ConsumerOptions IMPATIENT =
            BrokerTest.NO_PERIODIC_COMMITS.commitTimeout(Duration.ofMillis(300));

    private final CompletableDeferred<Boolean> down = CompletableDeferred.create();
    private final CountDownLatch running = new CountDownLatch(4);

    @Test
    @Timeout(150)
    void callsStayCancellableWhileTheBrokerIsDownAndCommitWhenItIsBack() throws Exception {
        try (var cluster = new Cluster(Map.of());
                var warnings = new Warnings()) {
            coroutineScope(() -> {
                var leavers = new HashMap<Topic, Job>();
                var stayers = new HashMap<Topic, Job>();
                for (Protocol protocol : List.of(Protocol.EAGER, Protocol.CONSUMER)) {
                    start(cluster, protocol, IMPATIENT, leavers);
                    start(cluster, protocol, BrokerTest.OPTIONS, stayers);
                }
                Topic outbox = cluster.newTopic(1).write(0, 1, _ -> "key");
                running.await();
                cluster.broker.stop();
                down.complete(true);

                var record = new ProducerRecord<>(outbox.name(), "key", "value");
                assertThatThrownBy(
                                () -> withTimeout(Duration.ofMillis(200), () -> Kafka.send(cluster.producer, record)))
                        .isInstanceOf(TimedOutException.class);
                leavers.values().forEach(Job::cancel);
                joinAll(leavers.values());
                leavers.forEach((topic, job) -> {
                    assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
                    assertThat(warnings.messages)
                            .anyMatch(it -> it.contains("Could not commit [" + topic.name() + "-0]"));
                });

                cluster.broker.restart();
                assertThat(Kafka.send(cluster.producer, record).offset()).isPositive();
                for (Topic topic : stayers.keySet()) {
                    topic.awaitCommitted(0, 3);
                }
                stayers.values().forEach(Job::cancel);
            });
        }
    }

    private void start(Cluster cluster, Protocol protocol, ConsumerOptions options, Map<Topic, Job> consumers)
            throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        consumers.put(topic, BrokerTest.consume(topic, topic.config(protocol), 1, options, record -> {
            if (record.offset() == 1) {
                running.countDown();
                down.await();
            }
        }));
    }

    private static final class Warnings extends Handler implements AutoCloseable {
        final List<String> messages = new CopyOnWriteArrayList<>();
        private final Logger logger = Logger.getLogger(Kafka.class.getName());

        Warnings() {
            logger.addHandler(this);
            logger.setUseParentHandlers(false);
        }

        @Override
        public void publish(LogRecord record) {
            messages.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {
            logger.removeHandler(this);
            logger.setUseParentHandlers(true);
        }
    }
}
