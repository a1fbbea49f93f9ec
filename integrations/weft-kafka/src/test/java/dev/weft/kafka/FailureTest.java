package dev.weft.kafka;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.TimedOutException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FailureTest extends BrokerTest {
    private static final Deserializer<Integer> NUMBERS = (_, bytes) -> Integer.valueOf(new String(bytes, UTF_8));

    @BothProtocols
    void aFailureNamesItsRecordCancelsTheOthersAndCommitsWhatCameBefore(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2).write(0, 1, _ -> "other").write(1, 5, _ -> "key");
        var cause = new IOException("disk full");

        var failure = catchThrowableOfType(
                RecordFailedException.class,
                () -> Kafka.process(topic.config(protocol), topic.names(), 4, NO_PERIODIC_COMMITS, record -> {
                    if (record.partition() == 0) {
                        hang("other");
                    } else if (record.offset() == 2) {
                        events.receive();
                        throw cause;
                    } else if (record.offset() > 2) {
                        events.trySend("overtook the failure");
                    }
                }));

        assertThat(failure)
                .hasMessage("The record at topic %s, partition 1, offset 2 failed: %s", topic.name(), cause)
                .hasCause(cause)
                .hasNoSuppressedExceptions();
        assertThat(List.of(failure.topic(), failure.partition(), failure.offset()))
                .containsExactly(topic.name(), 1, 2L);
        assertThat(otherEvents()).containsExactly("other cancelled");
        assertThat(topic.committed(0)).isZero();
        assertThat(topic.committed(1)).isEqualTo(2);
        assertThat(topic.members()).isEmpty();
    }

    static Stream<Arguments> endings() {
        return Stream.of(
                ending(TimedOutException.class, () -> withTimeout(Duration.ofMillis(1), () -> delay(100_000))),
                ending(CancellationException.class, () -> currentJob().cancel()),
                ending(CancellationException.class, () -> {
                    var cancelled = CompletableDeferred.create();
                    cancelled.cancel();
                    cancelled.await();
                }),
                throwing(new CancelledError("its own")),
                throwing(new InterruptedException()),
                throwing(new AssertionError()),
                ending(
                        ArithmeticException.class,
                        () -> launch(() -> {
                            throw new ArithmeticException();
                        })));
    }

    private static Arguments ending(Class<?> cause, Action<?> code) {
        return Arguments.of(cause, code);
    }

    private static Arguments throwing(Throwable thrown) {
        return ending(thrown.getClass(), () -> {
            if (thrown instanceof Error error) {
                throw error;
            }
            throw (Exception) thrown;
        });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("endings")
    void anyEndingOfTheHandlersOwnIsAFailure(Class<? extends Throwable> cause, Action<?> ending) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        assertThatThrownBy(() ->
                        coroutineScope(() -> consume(topic, topic.config(Protocol.CONSUMER), 4, OPTIONS, record -> {
                            events.send(record.value());
                            if (record.offset() == 1) {
                                ending.run();
                            }
                        })))
                .isInstanceOf(RecordFailedException.class)
                .hasMessageContaining("offset 1")
                .hasCauseInstanceOf(cause);
        assertThat(otherEvents()).containsExactly("0", "1");
        assertThat(topic.committed(0)).isEqualTo(1);
    }

    @Test
    void aFailureDuringCancellationIsNotLost() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 1, _ -> "key");
        assertThatThrownBy(() -> coroutineScope(() -> {
                    Job consumer = consume(topic, topic.config(Protocol.EAGER), 1, OPTIONS, _ -> {
                        try (AutoCloseable _ = () -> {
                            throw new IllegalStateException("cannot roll back");
                        }) {
                            hang("handler");
                        }
                    });
                    events.receive();
                    consumer.cancel();
                }))
                .isInstanceOf(RecordFailedException.class)
                .hasRootCauseMessage("cannot roll back");
    }

    @Test
    void aHandlerCancelledFromOutsideIsNotOvertaken() throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 3, _ -> "key");
        coroutineScope(() -> {
            var consumer = async(() -> catchThrowable(() -> Kafka.<String, String>process(
                    topic.config(Protocol.CONSUMER), topic.names(), 4, OPTIONS, record -> hang(record.value()))));
            events.receive();
            consumer.cancelChildren();
            assertThat(consumer.await())
                    .isInstanceOf(CancellationException.class)
                    .hasMessageContaining("cancelled from outside");
        });
        assertThat(otherEvents()).containsExactly("0 cancelled");
        assertThat(topic.committed(0)).isZero();
    }

    @BothProtocols
    void anUnreadableRecordEndsTheCall(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 4, _ -> "key", i -> i == 2 ? "two" : "" + i);
        var config = topic.config(protocol, "value.deserializer", NUMBERS);
        assertThatThrownBy(() -> Kafka.<String, Integer>process(
                        config, topic.names(), 4, OPTIONS, record -> events.send("got " + record.value())))
                .isInstanceOf(RecordFailedException.class)
                .hasMessageContainingAll(topic.name(), "partition 0", "offset 2", "onUnreadable")
                .hasCauseInstanceOf(NumberFormatException.class);
        assertThat(otherEvents()).containsExactly("got 0", "got 1");
        assertThat(topic.committed(0)).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"key.deserializer", "value.deserializer"})
    void unreadableRecordsGoWhereTheUserSaysUntilThatFails(String deserializer) throws Exception {
        IntFunction<String> text = List.of("0", "one", "2", "three", "4")::get;
        Topic topic = cluster.newTopic(1).write(0, 5, text, text);
        var options = OPTIONS.onUnreadable((record, cause) -> {
            if (record.offset() == 3) {
                throw new IOException("no room");
            }
            events.send(
                    new String(record.value(), UTF_8) + " " + cause.getClass().getSimpleName());
        });
        var config = topic.config(Protocol.CONSUMER, deserializer, NUMBERS);
        assertThatThrownBy(() -> Kafka.process(
                        config, topic.names(), 1, options, record -> events.send("got " + record.value())))
                .isInstanceOf(RecordFailedException.class)
                .hasMessageContaining("offset 3")
                .hasRootCauseMessage("no room");
        assertThat(otherEvents()).containsExactly("got 0", "one NumberFormatException", "got 2");
        assertThat(topic.committed(0)).isEqualTo(3);
    }

    @BothProtocols
    void aFailureOfTheClientCancelsTheHandlersAndEndsTheCall(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 2, _ -> "key");
        var config = topic.config(protocol, "auto.offset.reset", "none", "metadata.max.age.ms", 100);
        var offsets = Map.of(new TopicPartition(topic.name(), 0), new OffsetAndMetadata(0));
        cluster.admin.alterConsumerGroupOffsets(topic.name(), offsets).all().get();
        assertThatThrownBy(() -> coroutineScope(() -> {
                    consume(topic, config, 1, NO_PERIODIC_COMMITS.revocationGrace(Duration.ZERO), record -> {
                        if (record.offset() == 1) {
                            hang("handler");
                        }
                    });
                    events.receive();
                    // The group has no offset for the new partition.
                    cluster.admin.createPartitions(Map.of(topic.name(), NewPartitions.increaseTo(2)));
                }))
                .isInstanceOf(NoOffsetForPartitionException.class);
        assertThat(events.receive()).isEqualTo("handler cancelled");
        assertThat(topic.committed(0)).isEqualTo(1);
        assertThat(topic.members()).isEmpty();
    }
}
