package dev.weft.spring;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;

/** What holds on both web stacks, each on its real server. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WebContract {
    static final String EVENTS = "text/event-stream";
    static final String NDJSON = "application/x-ndjson";

    ConfigurableApplicationContext application;
    Client client;
    Shop shop;

    @EnableAutoConfiguration(exclude = DataSourceAutoConfiguration.class)
    @Import({Shop.class, Shop.WithOwnHandlers.class, Shop.Advised.class, Shop.Advice.class})
    static class Common {}

    abstract SpringApplicationBuilder stack();

    static Authentication authenticate(Authentication claim) {
        return UsernamePasswordAuthenticationToken.authenticated(claim.getName(), null, List.of());
    }

    @BeforeAll
    void start() {
        application = stack().sources(Common.class).run("--management.endpoints.web.exposure.include=coroutines");
        client = Client.of(application);
        shop = application.getBean(Shop.class);
    }

    /** The last test, as it ends the application. */
    @AfterAll
    void closingCancelsTheFlowsThatAreStillBeingSent() throws Exception {
        try (var _ = client.open("/silent/flow", EVENTS)) {
            assertThat(shop.events.take()).isEqualTo("started");
            application.close();
            assertThat(shop.events).containsExactly("cancelled");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"child", "impostor", "deferred", "flow", "mono"})
    void eachRequestsCoroutinesHaveItsUserAndItsTrace(String place) {
        coroutineScope(() -> {
            for (int i = 1; i <= 24; i++) {
                String user = "user" + i;
                String trace = "a%031x".formatted(i);
                launch(() -> assertThat(client.answer(
                                "/who/" + place,
                                "Authorization",
                                Client.basic(user),
                                "traceparent",
                                "00-" + trace + "-00000000000000aa-01"))
                        .isEqualTo("200 " + user + " " + trace + " " + trace));
            }
        });
    }

    @Test
    void childHasTheWholeMdc() throws Exception {
        assertThat(client.answer("/mdc")).isEqualTo("200 7");
    }

    @Test
    void spanThatACoroutineOpensIsTheParentOfItsChildrens() throws Exception {
        assertThat(client.answer("/spans")).isEqualTo("200 [true,true]");
    }

    @Test
    void plainMethodMayBlock() throws Exception {
        assertThat(client.answer("/thread")).isEqualTo("200 false");
    }

    @Test
    void flowIsAnArrayOrAStream() throws Exception {
        assertThat(client.answer("/items")).isEqualTo("200 [{\"id\":1},{\"id\":2}]");
        assertThat(client.answer("/items", "Accept", NDJSON)).isEqualTo("200 {\"id\":1}\n{\"id\":2}\n");
        assertThat(client.answer("/items", "Accept", EVENTS)).isEqualTo("200 data: {\"id\":1}\n\ndata: {\"id\":2}\n\n");
        assertThat(client.answer("/items/none")).isEqualTo("200 []");
    }

    @Test
    void deferredIsItsResult() throws Exception {
        assertThat(client.answer("/item")).isEqualTo("200 {\"id\":1}");
        assertThat(client.answer("/item/null")).isEqualTo("200 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/items/entity", "/item/entity", "/item/later-entity"})
    void entityKeepsItsStatusAndHeaders(String path) throws Exception {
        var response = client.get(path);

        assertThat(response.statusCode()).isEqualTo(201);
        assertThat(response.headers().firstValue("Shop")).hasValue("open");
        assertThat(response.body()).contains("{\"id\":1}");
    }

    @ParameterizedTest
    @ValueSource(strings = {EVENTS, NDJSON})
    void clientThatReadsNothingHoldsUpTheFlowAndOneThatLeavesCancelsIt(String type) throws Exception {
        try (var socket = client.open("/endless", type)) {
            assertThat(shop.events.take()).isEqualTo("started");
            assertThat(socket.getInputStream().read()).isPositive();
            int held = emittedOnceStalled();
            assertThat(held).as("values of 100 kB").isLessThan(1000);

            while (shop.emitted.get() == held) {
                socket.getInputStream().skipNBytes(100_000);
            }
        }
        assertThat(shop.events.take()).isEqualTo("cancelled");
    }

    /** A flow with no back-pressure never stalls, and passes the limit. */
    private int emittedOnceStalled() throws Exception {
        int before;
        do {
            before = shop.emitted.get();
            for (int i = 0; i < 10; i++) {
                client.get("/thread");
            }
        } while (before < 1000 && (shop.emitted.get() != before || shop.producer.getState() != Thread.State.WAITING));
        return before;
    }

    @ParameterizedTest
    @ValueSource(strings = {"child", "flow", "deferred", "mono"})
    void childsCheckedExceptionReachesItsHandlerBesideACatchAll(String place) throws Exception {
        assertThat(client.answer("/local/" + place)).isEqualTo("409 sold out");
        assertThat(client.answer("/advised/" + place)).isEqualTo("409 sold out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"child", "flow", "deferred", "future"})
    void timeoutIsA504ThatShowsNothing(String place) throws Exception {
        for (String type : List.of("*/*", EVENTS)) {
            assertThat(client.answer("/timeout/" + place, "Accept", type))
                    .isEqualTo("504 {\"title\":\"Gateway Timeout\",\"status\":504}");
        }
    }

    @Test
    void unknownOutcomeIsNo504() throws Exception {
        assertThat(client.answer("/timeout/unknown")).startsWith("500 ");
    }

    @Test
    void applicationsOwnHandlerTakesTheTimeout() throws Exception {
        assertThat(client.answer("/local/timeout")).isEqualTo("500 TimedOutException");
        assertThat(client.answer("/advised/timeout")).isEqualTo("500 TimedOutException");
    }

    @Test
    void timeoutInTheMiddleOfAStreamDoesNotLookLikeItsEnd() throws Exception {
        try (var socket = client.open("/timeout/late", NDJSON)) {
            var lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            assertThat(lines.lines().anyMatch(line -> line.contains("{\"id\":1}")))
                    .isTrue();
            shop.events.add("go on");

            assertThat(lines.lines()).as("the rest, without the last chunk").doesNotContain("0");
        }
    }

    @Test
    void endpointAndGaugesShowWhatRuns() throws Exception {
        var meters = application.getBean(MeterRegistry.class);
        Job worker = application.getBean(CoroutineScope.class).launch(new CoroutineName("mailer"), () -> {
            shop.events.add("started");
            awaitCancellation();
        });
        assertThat(shop.events.take()).isEqualTo("started");

        assertThat(client.answer("/actuator/coroutines")).startsWith("200 ").contains("mailer");
        assertThat(client.answer("/actuator/coroutines/json"))
                .startsWith("200 {")
                .contains("\"name\": \"mailer\"");
        assertThat(client.answer("/actuator/coroutines/html"))
                .startsWith("200 <!DOCTYPE html>")
                .contains("mailer");
        assertThat(client.answer("/actuator/coroutines/pdf")).startsWith("404 ").contains("json or html");
        assertThat(meters.get("weft.coroutines.active").gauge().value()).isPositive();
        assertThat(meters.get("weft.coroutines.scoped")
                        .tag("scope", "coroutineScope")
                        .gauge()
                        .value())
                .isPositive();
        assertThat(meters.get("weft.carriers.live").gauge().value()).isPositive();
        assertThat(meters.get("weft.carriers.idle").gauge().value()).isNotNaN();
        assertThat(meters.get("weft.scheduler.queued").gauge().value()).isNotNaN();
        worker.cancelAndJoin();
    }
}
