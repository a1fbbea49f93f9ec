package dev.weft.kafka;

import dev.weft.cluster.broker.LocalBroker;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A broker, with clients to prepare and inspect it. */
final class Cluster implements AutoCloseable {
    final LocalBroker broker;
    final Admin admin;
    final KafkaProducer<String, String> producer;
    private final AtomicInteger topics = new AtomicInteger();

    Cluster(Map<String, String> brokerConfig) throws Exception {
        broker = LocalBroker.start(brokerConfig);
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        producer = newProducer(Map.of());
    }

    KafkaProducer<String, String> newProducer(Map<String, Object> overrides) {
        var config = new HashMap<>(overrides);
        config.put("bootstrap.servers", broker.address());
        config.putIfAbsent("linger.ms", 0);
        // The first batch may reach a new partition before its leader is ready, and must not be overtaken.
        config.put("max.in.flight.requests.per.connection", 1);
        return new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
    }

    Topic newTopic(int partitions) throws Exception {
        return newTopic(partitions, Map.of());
    }

    Topic newTopic(int partitions, Map<String, String> config) throws Exception {
        String name = "topic" + topics.incrementAndGet();
        admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(config)))
                .all()
                .get();
        return new Topic(this, name);
    }

    @Override
    public void close() throws IOException {
        producer.close(Duration.ZERO);
        admin.close(Duration.ZERO);
        broker.close();
    }

    /** Gives every test class the same cluster, which JUnit closes after the last. */
    static final class Shared implements ParameterResolver {
        private static final Map<String, String> CONFIG = Map.of(
                "log.cleaner.backoff.ms", "200",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true");

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Cluster.class;
        }

        @Override
        public Cluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .computeIfAbsent(Cluster.class, _ -> start(), Cluster.class);
        }

        private static Cluster start() {
            try {
                return new Cluster(CONFIG);
            } catch (Exception failure) {
                throw new IllegalStateException("The broker did not start", failure);
            }
        }
    }
}
