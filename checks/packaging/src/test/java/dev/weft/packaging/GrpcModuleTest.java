package dev.weft.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** gRPC's jars are automatic modules, which the tests of {@code weft-grpc} see only on the class path. */
class GrpcModuleTest {
    private static final String JARS = "(weft-core|weft-grpc|jspecify|grpc|guava|failureaccess|perfmark)-.*\\.jar";

    @Test
    void aModuleStreamsOverNetty(@TempDir Path scratch) throws Exception {
        Path modules = Files.createDirectory(scratch.resolve("modules"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path jar = Path.of(entry);
            if (jar.getFileName().toString().matches(JARS)) {
                Files.copy(jar, modules.resolve(jar.getFileName()));
            }
        }
        Path sources = Build.ROOT.resolve("checks/packaging/src/test/resources/grpc");
        Files.copy(sources.resolve("module-info.java"), scratch.resolve("module-info.java"));
        Files.copy(
                sources.resolve("echo/Main.java"),
                Files.createDirectory(scratch.resolve("echo")).resolve("Main.java"));

        String printed = Jvm.run(scratch, "-p modules echo/Main.java", scratch);

        assertThat(printed).endsWith("dev.weft.grpc [warp, weft]\n");
    }
}
