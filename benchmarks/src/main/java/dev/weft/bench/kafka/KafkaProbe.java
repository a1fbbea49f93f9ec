package dev.weft.bench.kafka;

import dev.weft.bench.Probe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A probe with a new broker, which runs for as long as its JVM does. */
interface KafkaProbe extends Probe {
    Path SCRIPTS = Path.of(System.getProperty("weft.root", "."), "scripts");

    @Override
    default void prepare() throws IOException, InterruptedException {
        var build = new ProcessBuilder(SCRIPTS.resolve("build-demo").toString(), "cluster")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        if (build.start().waitFor() != 0) {
            throw new IOException("The broker's module did not build");
        }
    }

    @Override
    default List<String> launcher() {
        return List.of(SCRIPTS.resolve("with-kafka").toString());
    }
}
