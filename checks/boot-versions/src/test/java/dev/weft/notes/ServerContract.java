package dev.weft.notes;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.context.SpringBootTest;

/** The whole application, on Tomcat's default threads. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
public abstract class ServerContract {
    private static final String TIMEOUT = "504 {\"title\":\"Gateway Timeout\",\"status\":504}";

    @Value("${local.server.port}")
    int port;

    @Autowired
    Notes notes;

    @Autowired
    CircuitBreakerRegistry breakers;

    @BeforeEach
    void clear() {
        notes.deleteAll();
    }

    /** As "status body". */
    private String send(String method, String path) throws Exception {
        var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, BodyPublishers.noBody())
                .header("Accept-Language", "de");
        try (var client = HttpClient.newHttpClient()) {
            var response = client.send(request.build(), BodyHandlers.ofString());
            return (response.statusCode() + " " + response.body()).strip();
        }
    }

    @Test
    void bootIsTheVersionThatTheModuleNames() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot.version"));
    }

    @Test
    void aTimeoutIsA504() throws Exception {
        assertThat(send("GET", "/slow")).isEqualTo(TIMEOUT);
    }

    @Test
    void flowsAndDeferredsAreSent() throws Exception {
        assertThat(send("GET", "/numbers")).isEqualTo("200 [1,2]");
        assertThat(send("GET", "/events")).matches("200 data: ?one\n\ndata: ?two");
        assertThat(send("GET", "/number")).isEqualTo("200 7");
    }

    @Test
    void aChildHasTheRequestAndItsLocale() throws Exception {
        assertThat(send("GET", "/child")).isEqualTo("200 /child in de");
    }

    @Test
    void aTimeoutStopsTheQueryAndRollsBack() throws Exception {
        assertThat(send("POST", "/notes?id=1&stalls=false&millis=100000")).isEqualTo("200");
        assertThat(send("POST", "/notes?id=2&stalls=true&millis=300")).isEqualTo(TIMEOUT);
        assertThat(notes.findAll()).extracting(note -> note.id).containsExactly(1);
    }

    @Test
    void aCancelledCommitLeavesNothingToTheRequestsNextTransaction() throws Exception {
        assertThat(send("POST", "/notes/second-try?first=4&second=5")).isEqualTo("200");
        assertThat(notes.findAll()).extracting(note -> note.id).containsExactly(5);
    }

    @Test
    void aChildOfATransactionIsRefused() throws Exception {
        assertThat(send("POST", "/notes/in-child?id=3")).isEqualTo("409");
        assertThat(notes.existsById(3)).isFalse();
    }

    @Test
    void aTimeoutStopsARestClientAndCountsInItsBreaker() throws Exception {
        assertThat(send("GET", "/remote?path=/number&millis=100000&port=" + port))
                .isEqualTo("200 7");
        try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(send("GET", "/remote?path=/&millis=1000&port=" + silent.getLocalPort()))
                    .isEqualTo(TIMEOUT);
        }
        var calls = breakers.circuitBreaker("remote").getMetrics();
        assertThat(calls.getNumberOfSuccessfulCalls()).isOne();
        assertThat(calls.getNumberOfFailedCalls()).isOne();
    }

    @Test
    void actuatorHasTheDumpAndTheMetrics() throws Exception {
        assertThat(send("GET", "/actuator/health")).startsWith("200").contains("UP");
        assertThat(send("GET", "/actuator/coroutines")).startsWith("200");
        assertThat(send("GET", "/actuator/coroutines/json")).startsWith("200 {");
        assertThat(send("GET", "/actuator/metrics")).contains("\"weft.", "\"hikaricp.connections\"");
    }
}
