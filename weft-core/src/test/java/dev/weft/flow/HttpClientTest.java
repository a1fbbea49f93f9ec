package dev.weft.flow;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Job;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HttpClientTest {
    private static final int LINES = 2_000;
    private static final String TEXT =
            IntStream.range(0, LINES).mapToObj(HttpClientTest::line).collect(joining());

    private HttpServer server;
    private HttpClient client;
    private URI uri;

    private static String line(int number) {
        return (number + " ").repeat(20) + "\n";
    }

    @BeforeEach
    void start() throws Exception {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.start();
        InetSocketAddress address = server.getAddress();
        uri = new URI("http", null, address.getAddress().getHostAddress(), address.getPort(), "/", null, null);
        client = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .version(HttpClient.Version.HTTP_1_1)
                .build();
    }

    @AfterEach
    void stop() {
        client.shutdownNow();
        server.stop(0);
    }

    private void serve(HttpHandler handler) {
        server.createContext("/", exchange -> {
            try (exchange) {
                handler.handle(exchange);
            }
        });
    }

    private void serveEcho() {
        serve(exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(body);
        });
    }

    private String upload(Flow<String> text) {
        var body = BodyPublishers.fromPublisher(text.map(US_ASCII::encode).asPublisher());
        return await(client.sendAsync(HttpRequest.newBuilder(uri).POST(body).build(), BodyHandlers.ofString()))
                .body();
    }

    private Flow<String> download() {
        var response = await(client.sendAsync(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofPublisher()));
        return Flow.fromPublisher(response.body()).map(HttpClientTest::decode);
    }

    private static String decode(List<ByteBuffer> buffers) {
        return buffers.stream().map(US_ASCII::decode).collect(joining());
    }

    @Test
    void uploadsFromAFlow() {
        serveEcho();
        assertThat(runBlocking(() -> upload(Flow.range(0, LINES).map(HttpClientTest::line))))
                .isEqualTo(TEXT);
    }

    @Test
    void failureOfTheFlowFailsTheUpload() {
        serveEcho();
        var failure = new IllegalStateException("source broke");
        Flow<String> broken = Flow.flow(out -> {
            out.emit("start");
            throw failure;
        });
        assertThatThrownBy(() -> runBlocking(() -> upload(broken))).hasStackTraceContaining("source broke");
    }

    @Test
    void downloadsIntoAFlow() {
        serve(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(TEXT.getBytes(US_ASCII));
        });
        List<String> chunks = runBlocking(() -> download().toList());
        assertThat(chunks).hasSizeGreaterThan(1);
        assertThat(String.join("", chunks)).isEqualTo(TEXT);
    }

    @Test
    void cancellingADownloadClosesTheConnectionAndReportsNothing() throws Exception {
        var handled = new CopyOnWriteArrayList<Throwable>();
        var hungUp = new CompletableFuture<IOException>();
        serve(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try {
                while (true) {
                    exchange.getResponseBody().write(TEXT.getBytes(US_ASCII));
                }
            } catch (IOException closed) {
                hungUp.complete(closed);
            }
        });
        runBlocking(CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown)), () -> {
            var receiving = new CompletableFuture<String>();
            Job job = launch(() -> download().collect(receiving::complete));
            assertThat(TEXT).startsWith(await(receiving));
            assertThat(hungUp).isNotDone();
            job.cancel();
            assertThat(await(hungUp)).isInstanceOf(IOException.class);
        });
        client.shutdown();
        assertThat(client.awaitTermination(Duration.ofSeconds(20))).isTrue();
        assertThat(handled).isEmpty();
    }
}
