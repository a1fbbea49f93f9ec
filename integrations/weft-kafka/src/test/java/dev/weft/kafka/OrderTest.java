package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineContext;
import dev.weft.Dispatcher;
import dev.weft.Job;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderTest extends BrokerTest {
    @BothProtocols
    void onePartitionFillsTheConcurrencyAndNoMore(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 400, i -> "key" + i);
        var running = new AtomicInteger();
        var most = new AtomicInteger();
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(protocol), 150, OPTIONS, _ -> {
                if (most.accumulateAndGet(running.incrementAndGet(), Math::max) == 150) {
                    gate.complete(true);
                }
                gate.await();
                running.decrementAndGet();
            });
            topic.awaitCommitted(0, 400);
            consumer.cancel();
        });
        assertThat(most).hasValue(150);
        assertThat(topic.commits().values())
                .extracting(OffsetAndMetadata::offset)
                .containsExactly(400L);
    }

    /** Its keys have no {@code equals}. */
    public static final class IdentityKeys implements Deserializer<Object> {
        @Override
        public Object deserialize(String topic, byte[] data) {
            return new Object();
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                StringDeserializer.class,
                ByteArrayDeserializer.class,
                ByteBufferDeserializer.class,
                IdentityKeys.class
            })
    void recordsOfOneKeyRunInOrderOneAtATime(Class<?> keys) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 300, i -> "key" + i % 5);
        var steps = new ConcurrentHashMap<Long, List<Long>>();
        var config = topic.config(Protocol.CONSUMER, "key.deserializer", keys, "max.poll.records", 7);
        coroutineScope(() -> {
            Job consumer = launch(() -> Kafka.<Object, String>process(config, topic.names(), 50, OPTIONS, record -> {
                var own = steps.computeIfAbsent(record.offset() % 5, _ -> new CopyOnWriteArrayList<>());
                own.add(record.offset());
                if (record.key() instanceof ByteBuffer buffer) {
                    buffer.put((byte) 0);
                }
                delay(record.offset() % 3);
                own.add(record.offset());
            }));
            topic.awaitCommitted(0, 300);
            consumer.cancel();
        });
        assertThat(steps)
                .hasSize(5)
                .allSatisfy((_, own) -> assertThat(own).hasSize(120).isSorted());
    }

    @Test
    void recordsWithNoKeyWaitForNoOther() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> null, _ -> null);
        coroutineScope(() -> {
            Job consumer = consume(
                    topic,
                    topic.config(Protocol.EAGER),
                    3,
                    OPTIONS,
                    record -> hang(record.key() + "=" + record.value()));
            assertThat(nextEvents(3)).containsOnly("null=null runs");
            consumer.cancel();
        });
    }

    @Test
    void theOldestRecordThatMayStartDoes() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 6, i -> i < 3 ? "same" : "key" + i);
        coroutineScope(() -> {
            Job consumer =
                    consume(topic, topic.config(Protocol.EAGER), 1, OPTIONS, record -> events.send(record.value()));
            assertThat(nextEvents(6)).containsExactly("0", "1", "2", "3", "4", "5");
            consumer.cancel();
        });
    }

    @Test
    void aRecordIsFinishedOnlyWhenItsChildrenAre() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(Protocol.CONSUMER), 3, OPTIONS, record -> {
                if (record.offset() > 0) {
                    launch(() -> hang("child of " + record.offset()));
                }
            });
            assertThat(events.receive()).isEqualTo("child of 1 runs");
            consumer.cancel();
        });
        assertThat(otherEvents()).containsExactly("child of 1 cancelled");
        assertThat(topic.committed(0)).isEqualTo(1);
    }

    @Test
    void handlersRunInTheCallersContextAndPollingTakesNoTurn() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 2, _ -> "key");
        var user = new ThreadLocal<String>();
        runBlocking(CoroutineContext.of(user, "ada"), () -> {
            Dispatcher serial = currentContext().get(Dispatcher.KEY);
            Job consumer = launch(() -> Kafka.process(topic.config(Protocol.EAGER), topic.names(), 2, _ -> {
                events.send(user.get() + " " + serial.equals(currentContext().get(Dispatcher.KEY)));
                user.set("left behind");
            }));
            assertThat(nextEvents(2)).containsExactly("ada true", "ada true");
            consumer.cancel();
        });
    }
}
