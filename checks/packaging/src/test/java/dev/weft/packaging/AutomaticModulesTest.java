package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** These libraries' jars are automatic modules, which their integrations' tests see only on the class path. */
@Tag("deep")
class AutomaticModulesTest {
    @TempDir
    Path scratch;

    @Test
    void aModuleStreamsOverNetty() throws Exception {
        assertThat(run("grpc", "echo/Main.java", "weft-grpc|grpc|guava|failureaccess|perfmark"))
                .endsWith("dev.weft.grpc [warp, weft]\n");
    }

    @Test
    void aModuleStartsAndCancelsAKafkaConsumer() throws Exception {
        assertThat(run("kafka", "orders/Main.java", "weft-kafka|kafka-clients|slf4j-api"))
                .endsWith("dev.weft.kafka CANCELLED\n");
    }

    @Test
    void aModuleCallsThroughABreakerAndABulkhead() throws Exception {
        assertThat(run("resilience4j", "prices/Main.java", "weft-resilience4j|resilience4j|slf4j-api"))
                .endsWith("dev.weft.resilience4j 1\n");
    }

    private String run(String folder, String main, String artifacts) throws Exception {
        Path modules = Files.createDirectory(scratch.resolve("modules"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path jar = Path.of(entry);
            if (jar.getFileName().toString().matches("(weft-core|jspecify|" + artifacts + ")-.*\\.jar")) {
                Files.copy(jar, modules.resolve(jar.getFileName()));
            }
        }
        Path sources = Build.ROOT.resolve("checks/packaging/src/test/resources").resolve(folder);
        Files.copy(sources.resolve("module-info.java"), scratch.resolve("module-info.java"));
        Files.createDirectory(scratch.resolve(main).getParent());
        Files.copy(sources.resolve(main), scratch.resolve(main));
        return Jvm.run(scratch, "-p modules " + main, scratch);
    }
}
