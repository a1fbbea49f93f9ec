package dev.weft.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** The packaged jar in a JVM of its own, and a client for it. */
final class RunningShop implements AutoCloseable {
    private static final Pattern OPEN = Pattern.compile("The shop is open at (http://127.0.0.1:\\d+),");

    final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Path log;
    private final Process process;
    private String address;

    RunningShop(String logName, Setup setup, List<String> properties) throws IOException {
        log = Path.of("target", logName + ".log");
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m"));
        // Only -jar reads Add-Opens from the manifest.
        command.addAll(
                setup.tuned
                        ? List.of("-jar", "target/shop.jar")
                        : List.of("-cp", "target/shop.jar", "org.springframework.boot.loader.launch.JarLauncher"));
        command.add("--server.port=0");
        if (!setup.virtualThreads) {
            command.add("--spring.threads.virtual.enabled=false");
        }
        command.addAll(properties);
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    void awaitOpen() throws Exception {
        while (address == null) {
            if (!process.isAlive()) {
                throw new AssertionError("The shop did not start:\n" + log());
            }
            Thread.sleep(50);
            address = OPEN.matcher(log())
                    .results()
                    .map(found -> found.group(1))
                    .findFirst()
                    .orElse(null);
        }
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    HttpRequest.Builder request(String user, String path) {
        String login = Base64.getEncoder().encodeToString((user + ":x").getBytes(UTF_8));
        return HttpRequest.newBuilder(URI.create(address + path)).header("Authorization", "Basic " + login);
    }

    HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    HttpResponse<String> get(String user, String path) throws IOException, InterruptedException {
        return send(request(user, path));
    }

    HttpResponse<String> post(String user, String path) throws IOException, InterruptedException {
        return send(request(user, path).POST(HttpRequest.BodyPublishers.noBody()));
    }

    /** Asks it to end, as Ctrl-C does, and waits until it has. */
    void stop() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        client.shutdownNow();
    }
}
