package dev.weft.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the churn against this broker in another JVM, whose only client is of another version. */
class OtherClientsTest extends BrokerTest {
    @TempDir
    Path scratch;

    @BothProtocols
    @Timeout(600)
    void theNewestClientOutlastsTheChurn(Protocol protocol) throws Exception {
        String joins = Boolean.getBoolean("weft.stress") ? "200" : "32";

        assertThat(churn(System.getProperty("newest.client"), protocol, joins)).endsWith("status 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.9.1", "4.0.1"})
    void anOldClientIsRefusedAtTheStart(String version) throws Exception {
        assertThat(churn(version, Protocol.EAGER, "1"))
                .contains("IllegalStateException: Weft's consumers need kafka-clients 4.1 or later")
                .endsWith("status 1");
    }

    private String churn(String version, Protocol protocol, String joins) throws Exception {
        String classPath = System.getProperty("java.class.path")
                .replaceAll(
                        "[^" + File.pathSeparator + "]*kafka-clients-[\\d.]+\\.jar",
                        "target/dependency/kafka-clients-" + version + ".jar");
        Path output = scratch.resolve("output");
        Process program = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        Churn.class.getName(),
                        cluster.broker.address(),
                        cluster.newTopic(Churn.PARTITIONS).name(),
                        protocol.name(),
                        joins)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int status = program.waitFor();
            return Files.readString(output) + "status " + status;
        } finally {
            program.destroyForcibly();
        }
    }
}
