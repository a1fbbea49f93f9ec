package dev.weft.bench.service;

import dev.weft.bench.Probe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A probe whose JVM holds only the clients. The service has another, and PostgreSQL runs for as long as they do. */
interface ServiceProbe extends Probe {
    Path ROOT = Path.of(System.getProperty("weft.root", "."));
    Path JAR = ROOT.resolve("examples/service/target/shop.jar");

    /** The system property that holds further options for the service's JVM, between spaces. */
    String JVM_OPTIONS = "service.jvm";

    @Override
    default void prepare() throws IOException, InterruptedException {
        var build = new ProcessBuilder(ROOT.resolve("scripts/build-service").toString());
        if (build.inheritIO().start().waitFor() != 0) {
            throw new IOException("The service did not build");
        }
    }

    @Override
    default List<String> launcher() {
        return List.of(ROOT.resolve("scripts/with-postgres").toString());
    }

    @Override
    default List<String> passOn(List<String> jvmOptions) {
        return List.of("-D" + JVM_OPTIONS + "=" + String.join(" ", jvmOptions));
    }

    @Override
    default String heap() {
        return "256m";
    }
}
