package dev.weft.cluster.broker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** A cluster of one node, which listens on loopback only and keeps its data in a temporary folder. */
public final class LocalBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE = 1;

    /** One copy of everything, small buffers, and groups that form and notice a death quickly. */
    private static final Map<String, String> SMALL_AND_QUICK = Map.ofEntries(
            Map.entry("auto.create.topics.enable", "false"),
            Map.entry("controlled.shutdown.enable", "false"),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("log.cleaner.dedupe.buffer.size", "2097152"),
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            Map.entry("group.min.session.timeout.ms", "1000"),
            Map.entry("group.consumer.assignment.interval.ms", "0"),
            Map.entry("group.consumer.min.heartbeat.interval.ms", "200"),
            Map.entry("group.consumer.heartbeat.interval.ms", "200"),
            Map.entry("group.consumer.min.session.timeout.ms", "1000"));

    private final Properties config = new Properties();
    private final Path folder;
    private final String address;
    private @Nullable KafkaRaftServer server;

    private LocalBroker(Map<String, String> overrides) throws IOException {
        String controller;
        try (var first = freePort();
                var second = freePort()) {
            address = HOST + ":" + first.getLocalPort();
            controller = HOST + ":" + second.getLocalPort();
        }
        folder = Files.createTempDirectory("weft-kafka");
        config.putAll(SMALL_AND_QUICK);
        config.putAll(overrides);
        config.putAll(Map.of(
                "node.id",
                String.valueOf(NODE),
                "process.roles",
                "broker,controller",
                "listeners",
                "PLAINTEXT://" + address + ",CONTROLLER://" + controller,
                "controller.listener.names",
                "CONTROLLER",
                "controller.quorum.voters",
                NODE + "@" + controller,
                "log.dirs",
                folder.toString()));
    }

    /** Returns once the broker takes requests. The overrides are entries of Kafka's {@code server.properties}. */
    public static LocalBroker start(Map<String, String> overrides) throws Exception {
        var broker = new LocalBroker(overrides);
        try {
            broker.format();
            broker.restart();
            return broker;
        } catch (Exception failure) {
            try (broker) {
                throw failure;
            }
        }
    }

    /** The value for {@code bootstrap.servers}. */
    public String address() {
        return address;
    }

    /** Goes down, and keeps its data. */
    public synchronized void stop() {
        if (server != null) {
            server.shutdown();
            server.awaitShutdown();
            server = null;
        }
    }

    /** Comes up at the same address with the same data, going down first if need be. */
    public synchronized void restart() {
        stop();
        server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
        server.startup();
    }

    /** Goes down, and deletes its data. */
    @Override
    public synchronized void close() throws IOException {
        stop();
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private void format() throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(folder.toString())
                .setMetadataLogDirectory(folder.toString())
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.latestProduction())
                .run();
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.ofLiteral(HOST));
    }
}
