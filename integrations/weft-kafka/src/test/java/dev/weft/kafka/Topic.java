package dev.weft.kafka;

import static dev.weft.Coroutines.delay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** One test's topic, and the consumer group of the same name. */
record Topic(Cluster cluster, String name) {
    static final long NOTHING = -1;

    List<String> names() {
        return List.of(name);
    }

    /** A consumer's config, changed by pairs of a name and a value. */
    Map<String, Object> config(Protocol protocol, Object... overrides) {
        var config = config(cluster.broker.address(), name, protocol);
        for (int i = 0; i < overrides.length; i += 2) {
            config.put((String) overrides[i], overrides[i + 1]);
        }
        return config;
    }

    static Map<String, Object> config(String address, String group, Protocol protocol) {
        var config = new HashMap<>(protocol.config);
        config.put("bootstrap.servers", address);
        config.put("group.id", group);
        config.put("auto.offset.reset", "earliest");
        config.put("fetch.max.wait.ms", 100);
        config.put("key.deserializer", StringDeserializer.class);
        config.put("value.deserializer", StringDeserializer.class);
        return config;
    }

    /** Appends records whose values count from zero. */
    Topic write(int partition, int count, IntFunction<String> keyOf) throws Exception {
        return write(partition, count, keyOf, String::valueOf);
    }

    Topic write(int partition, int count, IntFunction<String> keyOf, IntFunction<String> valueOf) throws Exception {
        var sends = new ArrayList<Future<?>>();
        for (int i = 0; i < count; i++) {
            sends.add(cluster.producer.send(new ProducerRecord<>(name, partition, keyOf.apply(i), valueOf.apply(i))));
        }
        for (Future<?> send : sends) {
            send.get();
        }
        return this;
    }

    Map<TopicPartition, OffsetAndMetadata> commits() throws Exception {
        return cluster.admin
                .listConsumerGroupOffsets(name)
                .partitionsToOffsetAndMetadata()
                .get();
    }

    long committed(int partition) throws Exception {
        OffsetAndMetadata commit = commits().get(new TopicPartition(name, partition));
        return commit == null ? NOTHING : commit.offset();
    }

    void awaitCommitted(int partition, long offset) throws Exception {
        eventually(() -> committed(partition) == offset);
    }

    List<MemberDescription> members() throws Exception {
        return List.copyOf(cluster.admin
                .describeConsumerGroups(names())
                .all()
                .get()
                .get(name)
                .members());
    }

    /** Waits until the group has so many members, each with a partition. */
    void awaitMembers(int count) throws Exception {
        eventually(() -> {
            var members = members();
            return members.size() == count
                    && members.stream()
                            .noneMatch(member ->
                                    member.assignment().topicPartitions().isEmpty());
        });
    }

    void awaitSoleOwnerOf(int partitions) throws Exception {
        eventually(() -> members().stream()
                .anyMatch(member -> member.assignment().topicPartitions().size() == partitions));
    }

    /** For a state that sends no event, such as the broker's. The test's time limit ends the wait. */
    static void eventually(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            delay(50);
        }
    }
}
