package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.kafka.Topic.eventually;

import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.flow.Flow;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** One member stays and commits all the time, while others join and leave. It is a program too, for another client's jar. */
final class Churn {
    static final int PARTITIONS = 6;

    private Churn() {}

    /** Takes the broker's address, the topic, the protocol and the number of joins. Throws if a member dies. */
    public static void main(String[] arguments) throws Exception {
        var config = Topic.config(arguments[0], arguments[1], Protocol.valueOf(arguments[2]));
        List<String> topics = List.of(arguments[1]);
        var options =
                ConsumerOptions.defaults().commitInterval(Duration.ofMillis(1)).commitTimeout(Duration.ofSeconds(30));
        Set<String> unhandled = ConcurrentHashMap.newKeySet();
        var strings = new StringSerializer();
        try (var producer =
                new KafkaProducer<>(Map.of("bootstrap.servers", arguments[0], "linger.ms", 0), strings, strings)) {
            coroutineScope(() -> {
                Job sender = launch(() -> Flow.interval(Duration.ofMillis(2))
                        .collect(number -> nonCancellable(() -> {
                            unhandled.add(number.toString());
                            Kafka.send(
                                    producer,
                                    new ProducerRecord<>(arguments[1], "key" + number % 50, number.toString()));
                        })));
                Job resident = launch(() ->
                        Kafka.<String, String>process(config, topics, 8, options, it -> unhandled.remove(it.value())));
                for (int join = 0; join < Integer.parseInt(arguments[3]); join++) {
                    var hasWorked = CompletableDeferred.<Boolean>create();
                    Job guest = launch(() -> Kafka.<String, String>process(config, topics, 8, options, it -> {
                        unhandled.remove(it.value());
                        hasWorked.complete(true);
                    }));
                    hasWorked.await();
                    guest.cancelAndJoin();
                }
                sender.cancelAndJoin();
                eventually(unhandled::isEmpty);
                resident.cancel();
            });
        }
    }
}
