package dev.weft.cluster;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;

import dev.weft.kafka.Kafka;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A topic with a name of its own, one for its dead letters, and a consumer group. Closing deletes them. */
final class PaymentTopic implements AutoCloseable {
    static final int PARTITIONS = 4;

    private final String name = "weft-demo-" + UUID.randomUUID().toString().substring(0, 8);
    private final String deadLetters = name + "-dlt";
    private final String bootstrap;
    private final Admin admin;

    PaymentTopic(String bootstrap) throws IOException {
        this.bootstrap = bootstrap;
        admin = Admin.create(
                Map.of("bootstrap.servers", bootstrap, "request.timeout.ms", 10_000, "default.api.timeout.ms", 10_000));
        try {
            result(admin.createTopics(List.of(
                            new NewTopic(name, Optional.of(PARTITIONS), Optional.empty()),
                            new NewTopic(deadLetters, Optional.of(1), Optional.empty())))
                    .all());
        } catch (TimeoutException silence) {
            admin.close(Duration.ZERO);
            throw new IOException("no broker answered at " + bootstrap + " within 10 s, without TLS or a login");
        } catch (Throwable failure) {
            admin.close(Duration.ZERO);
            throw failure;
        }
    }

    String name() {
        return name;
    }

    /** Each account is a key, and its payments are numbered from zero. */
    void send(List<String> accounts, int paymentsEach) {
        // The first batch may reach a new partition before its leader is ready, and must not be overtaken.
        var config = Map.<String, Object>of("bootstrap.servers", bootstrap, "max.in.flight.requests.per.connection", 1);
        var producer = new KafkaProducer<>(config, new StringSerializer(), new IntegerSerializer());
        try {
            coroutineScope(() -> {
                for (String account : accounts) {
                    launch(() -> {
                        for (int number = 0; number < paymentsEach; number++) {
                            Kafka.send(producer, new ProducerRecord<>(name, account, number));
                        }
                    });
                }
            });
        } finally {
            nonCancellable(() -> producer.close(Duration.ZERO));
        }
    }

    /** How many members of the group have partitions. */
    long busyMembers() {
        try {
            return result(admin.describeConsumerGroups(List.of(name)).all()).values().stream()
                    .flatMap(group -> group.members().stream())
                    .filter(member -> !member.assignment().topicPartitions().isEmpty())
                    .count();
        } catch (GroupIdNotFoundException notYet) {
            return 0;
        }
    }

    /** How many records the broker will not deliver to the group again. */
    long committed() {
        return result(admin.listConsumerGroupOffsets(name).partitionsToOffsetAndMetadata()).values().stream()
                .mapToLong(commit -> commit == null ? 0 : commit.offset())
                .sum();
    }

    /** The payments among the dead letters, as "account number". A killed worker may have sent one twice. */
    Set<String> readDeadLetters() {
        var partition = new TopicPartition(deadLetters, 0);
        Map<String, Object> config = Map.of("bootstrap.servers", bootstrap, "auto.offset.reset", "earliest");
        Set<String> payments = new TreeSet<>();
        nonCancellable(() -> {
            try (var reader = new KafkaConsumer<>(config, new StringDeserializer(), new IntegerDeserializer())) {
                reader.assign(List.of(partition));
                long end = reader.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
                while (reader.position(partition) < end) {
                    reader.poll(Duration.ofSeconds(1))
                            .forEach(letter -> payments.add(letter.key() + " " + letter.value()));
                }
            }
        });
        return payments;
    }

    @Override
    public void close() {
        nonCancellable(() -> {
            try (admin) {
                result(admin.deleteTopics(List.of(name, deadLetters)).all());
                result(admin.deleteConsumerGroups(List.of(name)).all());
            } catch (GroupIdNotFoundException | GroupNotEmptyException leftToTheBroker) {
                // No worker has joined, or the killed one still counts. The broker drops a group with no topic.
            }
        });
    }

    private static <T> T result(KafkaFuture<T> future) {
        return await(future.toCompletionStage());
    }
}
