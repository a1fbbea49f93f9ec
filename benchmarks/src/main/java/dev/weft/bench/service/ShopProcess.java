package dev.weft.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.bench.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The service's jar in a JVM of its own, with its pool full. */
final class ShopProcess implements AutoCloseable {
    /** Slow queries hold most of these. PostgreSQL allows 100 by default. */
    private static final int POOL_SIZE = 80;

    private static final Pattern OPEN = Pattern.compile("The shop is open at (\\S+),");
    private static final Pattern TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

    private final Path log;
    private final Process process;
    private final String address;

    ShopProcess(String contender, Database database) throws IOException, InterruptedException, SQLException {
        log = ServiceProbe.ROOT.resolve("benchmarks/target/service-" + contender + ".log");
        process = new ProcessBuilder(command(contender, database))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            address = awaitAddress();
            while (database.connections().size() < POOL_SIZE) {
                pause();
            }
        } catch (IOException | InterruptedException | SQLException | RuntimeException failure) {
            process.destroyForcibly();
            throw failure;
        }
    }

    private static List<String> command(String contender, Database database) {
        String jar = ServiceProbe.JAR.toString();
        var command = new ArrayList<>(List.of(tool("java"), "-Xms1g", "-Xmx1g", "-XX:+UseG1GC"));
        String options = System.getProperty(ServiceProbe.JVM_OPTIONS, "");
        if (!options.isBlank()) {
            command.addAll(List.of(options.strip().split("\\s+", -1)));
        }
        // Only -jar reads the flag from the manifest.
        command.addAll(
                contender.equals(Row.WEFT)
                        ? List.of("-jar", jar)
                        : List.of("-cp", jar, "org.springframework.boot.loader.launch.JarLauncher"));
        command.addAll(List.of(
                "--server.port=0",
                "--server.tomcat.accept-count=" + Shoppers.COUNT,
                "--server.tomcat.max-keep-alive-requests=-1",
                "--spring.datasource.url=" + database.url(),
                "--spring.datasource.hikari.maximum-pool-size=" + POOL_SIZE));
        if (contender.equals(Row.THREADS)) {
            command.add("--spring.profiles.active=futures");
        }
        return command;
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    private String awaitAddress() throws IOException, InterruptedException {
        while (true) {
            var open = OPEN.matcher(new String(Files.readAllBytes(log), UTF_8));
            if (open.find()) {
                return open.group(1);
            }
            pause();
        }
    }

    private void pause() throws InterruptedException {
        if (!process.isAlive()) {
            throw new IllegalStateException("The service has ended: see " + log);
        }
        Thread.sleep(100);
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    String address() {
        return address;
    }

    /** The size of the heap after a full collection. */
    long liveBytes() throws IOException {
        Process jcmd = new ProcessBuilder(tool("jcmd"), String.valueOf(process.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
        var total = TOTAL.matcher(histogram);
        if (!total.find()) {
            throw new IOException("jcmd gave no histogram: " + histogram);
        }
        return Long.parseLong(total.group(1));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
