package dev.weft.kafka;

import static dev.weft.Coroutines.delay;
import static dev.weft.kafka.Topic.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Dispatchers;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Three worker JVMs share a topic. One is killed, and then the broker restarts. */
@EnabledIfSystemProperty(named = "weft.stress", matches = "true")
@Execution(ExecutionMode.SAME_THREAD)
class KilledWorkerTest {
    private static final int PARTITIONS = 6;
    private static final int KEYS = 20;
    private static final int STEPS = 200;
    private static final int RECORDS = PARTITIONS * KEYS * STEPS;

    @BothProtocols
    void everyRecordIsHandledAndNoKeySkipsAhead(Protocol protocol, @TempDir Path folder) throws Exception {
        Path journal = Files.createFile(folder.resolve("journal"));
        var workers = new ArrayList<Process>();
        try (var cluster = new Cluster(Map.of("group.consumer.session.timeout.ms", "6000"))) {
            Topic topic = cluster.newTopic(PARTITIONS);
            for (int i = 0; i < 3; i++) {
                workers.add(startWorker(topic, protocol, journal));
            }
            topic.awaitCommitted(0, 0);
            topic.awaitMembers(3);
            for (int partition = 0; partition < PARTITIONS; partition++) {
                String prefix = partition + "/";
                topic.write(partition, KEYS * STEPS, i -> prefix + i % KEYS, i -> String.valueOf(i / KEYS));
            }

            eventually(() -> Files.readAllLines(journal).size() > RECORDS / 5);
            workers.getFirst().destroyForcibly().waitFor();
            eventually(() -> Files.readAllLines(journal).size() > RECORDS * 2 / 5);
            cluster.broker.stop();
            assertThat(new HashSet<>(Files.readAllLines(journal))).hasSizeLessThan(RECORDS);
            cluster.broker.restart();

            for (int partition = 0; partition < PARTITIONS; partition++) {
                topic.awaitCommitted(partition, KEYS * STEPS);
            }
            assertThat(workers.subList(1, 3)).allMatch(Process::isAlive);
        } finally {
            for (Process worker : workers) {
                worker.destroyForcibly().waitFor();
            }
        }

        // A key may repeat steps, but never takes one before it has taken all the earlier ones.
        var furthest = new HashMap<String, Integer>();
        List<String> lines = Files.readAllLines(journal);
        for (String line : lines) {
            String key = line.substring(0, line.indexOf(' '));
            int step = Integer.parseInt(line.substring(key.length() + 1));
            assertThat(step).as("a step of %s", key).isLessThanOrEqualTo(furthest.getOrDefault(key, -1) + 1);
            furthest.merge(key, step, Math::max);
        }
        assertThat(new HashSet<>(lines)).hasSize(RECORDS);
    }

    private static Process startWorker(Topic topic, Protocol protocol, Path journal) throws IOException {
        var command = new ArrayList<String>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        if (Dispatchers.isTuned()) {
            command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
        }
        command.addAll(List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(Worker.class.getName(), topic.cluster().broker.address(), topic.name()));
        command.addAll(List.of(protocol.name(), journal.toString()));
        return new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    static final class Worker {
        private Worker() {}

        /** Each line is one appending write, so the journal has the order in which all the workers wrote. */
        static void main(String[] args) throws IOException {
            Protocol protocol = Protocol.valueOf(args[2]);
            var config = Topic.config(args[0], args[1], protocol);
            if (protocol != Protocol.CONSUMER) {
                config.put("session.timeout.ms", 6_000);
            }
            try (var journal = new FileOutputStream(args[3], true)) {
                Kafka.<String, String>process(config, List.of(args[1]), 32, record -> {
                    delay(10 + record.offset() % 50);
                    journal.write((record.key() + " " + record.value() + "\n").getBytes(UTF_8));
                });
            }
        }
    }
}
