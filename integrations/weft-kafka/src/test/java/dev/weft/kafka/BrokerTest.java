package dev.weft.kafka;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;

import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** A test on the shared broker. Its limit allows for the tests that run beside it. */
@ExtendWith(Cluster.Shared.class)
@Timeout(90)
abstract class BrokerTest {
    /** A busy machine must not make a commit time out. */
    static final ConsumerOptions OPTIONS =
            ConsumerOptions.defaults().commitInterval(Duration.ofMillis(50)).commitTimeout(Duration.ofSeconds(30));

    /** With these, a commit can only be that of a revocation or of the end. */
    static final ConsumerOptions NO_PERIODIC_COMMITS = OPTIONS.commitInterval(Duration.ofDays(1));

    final Channel<String> events = Channel.unlimited();
    final CompletableDeferred<Boolean> gate = CompletableDeferred.create();
    Cluster cluster;

    @BeforeEach
    void useCluster(Cluster shared) {
        cluster = shared;
    }

    static Job consume(
            Topic topic,
            Map<String, ?> config,
            int concurrency,
            ConsumerOptions options,
            ThrowingConsumer<ConsumerRecord<String, String>, ?> handler) {
        return launch(() -> Kafka.process(config, topic.names(), concurrency, options, handler));
    }

    List<String> nextEvents(int count) {
        return Stream.generate(events::receive).limit(count).toList();
    }

    /** Reports that it runs, and that it is cancelled. */
    void hang(String name) {
        try {
            events.trySend(name + " runs");
            awaitCancellation();
        } finally {
            events.trySend(name + " cancelled");
        }
    }

    /** The events that have not been received. */
    List<String> otherEvents() {
        events.close();
        return events.toList();
    }
}
