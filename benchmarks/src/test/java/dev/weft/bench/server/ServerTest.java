package dev.weft.bench.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class ServerTest {
    @ParameterizedTest
    @ValueSource(strings = {"weft", "kotlinx", "threads", "structured"})
    void answersWithTheSumOfTheBackEndsOnOneConnection(String contender) throws Exception {
        try (var backEnds = new BackEnds();
                var server = Server.start(contender, backEnds.addresses(), Duration.ofSeconds(20));
                var client = Link.to(server.address())) {
            assertThat(client.call(2)).isEqualTo(222);
            assertThat(client.call(3)).isEqualTo(333);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"weft", "kotlinx", "threads", "structured"})
    void aSilentBackEndTimesOutAndTheClientCanAskAgain(String contender) throws Exception {
        try (var backEnds = new BackEnds();
                var silent = new ServerSocket()) {
            silent.bind(Wire.ANY_LOOPBACK_PORT);
            var addresses = new ArrayList<>(backEnds.addresses());
            addresses.set(1, silent.getLocalSocketAddress());
            try (var server = Server.start(contender, addresses, Duration.ofMillis(30));
                    var client = Link.to(server.address())) {
                assertThat(client.call(2)).isEqualTo(Wire.TIMED_OUT);
                assertThat(client.call(3)).isEqualTo(Wire.TIMED_OUT);
            }
        }
    }

    @Test
    void theClientsCountWrongAnswers() throws Exception {
        try (var backEnds = new BackEnds();
                var server = Server.start("threads", backEnds.addresses().subList(0, 2), Duration.ofSeconds(20))) {
            assertThat(Clients.run(server.address(), 5, Duration.ZERO, Duration.ZERO)
                            .errors())
                    .isEqualTo(5);
        }
    }

    @Test
    void lateAnswersCountForLatencyAloneAndTheWarmUpForErrorsAlone() {
        var tally = new Tally(0, Duration.ofSeconds(2));
        tally.answered(-9_000_000_000L, -1, 1, 1);
        tally.answered(-2, -1, 5, 1);
        for (int millis = 1; millis <= 98; millis++) {
            tally.answered(0, millis * 1_000_000L, 1, 1);
        }
        tally.answered(0, 1_000_000_000, Wire.TIMED_OUT, 1);
        tally.answered(0, 3_000_000_000L, 1, 1);
        tally.lost(2);

        assertThat(tally.costOfAnswer().wallNanos()).isEqualTo(2e9 / 98);
        assertThat(tally.percentileMillis(99)).isEqualTo(1000);
        assertThat(tally.timeouts()).isEqualTo(1);
        assertThat(tally.errors()).isEqualTo(3);
    }
}
