package dev.weft.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Uses the packaged shop over HTTP, in each setup. */
@ParameterizedClass
@EnumSource(Setup.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ShopTest extends ShopInEachSetup {
    private static final int POOL_SIZE = 4;

    /** For requests that are not meant to time out, however busy the machine. */
    private static final String PATIENTLY = "deadline=100000";

    private static List<Integer> connections;

    @BeforeParameterizedClassInvocation
    static void start(Setup setup) throws Exception {
        var properties = new ArrayList<String>();
        if (setup.postgres) {
            postgres = new Postgres();
            properties.add("--spring.datasource.url=" + postgres.url());
            properties.add("--spring.datasource.hikari.maximum-pool-size=" + POOL_SIZE);
        }
        shop = new RunningShop(setup.name(), setup, properties);
        shop.awaitOpen();
        if (setup.postgres) {
            Until.holds(() -> postgres.connections().size() == POOL_SIZE);
            connections = postgres.connections();
        }
    }

    @AfterEach
    void nothingWasLoggedAsAnError() throws Exception {
        assertThat(shop.log()).doesNotContain(" ERROR ");
    }

    private static <T> List<T> atOnce(int count, IntFunction<Callable<T>> request) throws Exception {
        try (var clients = Executors.newVirtualThreadPerTaskExecutor()) {
            var answers = new ArrayList<T>();
            for (var answer : clients.invokeAll(
                    IntStream.range(0, count).mapToObj(request).toList())) {
                answers.add(answer.get());
            }
            return answers;
        }
    }

    private static JsonNode json(HttpResponse<String> response, int status) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        return JsonMapper.shared().readTree(response.body());
    }

    private static double gauge(String name) throws Exception {
        return json(shop.get("admin", "/actuator/metrics/" + name), 200)
                .at("/measurements/0/value")
                .asDouble();
    }

    private static String traceOf(int client) {
        return "abcdef%026x".formatted(client + 1);
    }

    private static Iterator<String> eventsOf(String user) throws Exception {
        return shop.client
                .send(shop.request(user, "/events").build(), HttpResponse.BodyHandlers.ofLines())
                .body()
                .filter(line -> line.startsWith("data:"))
                .map(line -> JsonMapper.shared().readTree(line.substring("data:".length())))
                .map(event -> event.get("text").asString())
                .distinct()
                .iterator();
    }

    private void assertNoQueryIsLeft() throws Exception {
        if (setup.postgres) {
            assertThat(postgres.slowQueries()).isEmpty();
            assertThat(postgres.connections()).isEqualTo(connections);
        }
        Until.holds(() -> gauge("hikaricp.connections.active") == 0);
    }

    @Test
    void runsOnTheSchedulerAndThreadsOfItsSetup() throws Exception {
        assertThat(shop.get("ada", "/products/1?deadline=0").statusCode()).isEqualTo(504);
        assertThat(shop.log())
                .contains(setup.tuned ? "on the tuned scheduler" : "on the JDK's scheduler")
                .containsPattern((setup.virtualThreads ? "handler-" : "-exec-") + "\\d+].*504 for GET");
    }

    @Test
    void everyChildHasItsOwnRequestsUserAndTrace() throws Exception {
        int clients = 40;
        var pages = atOnce(
                clients,
                client -> () -> shop.send(shop.request("user" + client, "/products/2?" + PATIENTLY)
                        .header("traceparent", "00-" + traceOf(client) + "-00000000000000a1-01")));
        for (int client = 0; client < clients; client++) {
            JsonNode page = json(pages.get(client), 200);
            assertThat(page.findValuesAsString("value")).containsExactly("Shuttle", "20.00", "5 of 5");
            assertThat(page.findValuesAsString("user")).hasSize(3).containsOnly("user" + client);
            assertThat(page.findValuesAsString("trace")).hasSize(3).containsOnly(traceOf(client));
        }
    }

    @Test
    void timedOutQueriesStopAndThePoolKeepsItsConnections() throws Exception {
        for (int round = 0; round < 2; round++) {
            var answers = atOnce(3 * POOL_SIZE, _ -> () -> shop.get("ada", "/products/1?slow=true&deadline=200"));
            for (var answer : answers) {
                assertThat(json(answer, 504).propertyNames()).containsExactlyInAnyOrder("title", "status");
            }
            assertNoQueryIsLeft();
        }
        json(shop.get("ada", "/products/1?" + PATIENTLY), 200);
    }

    @Test
    void timedOutTransactionRollsBack() throws Exception {
        long before = json(shop.post("bo", "/orders?product=1&" + PATIENTLY), 200)
                .get("id")
                .asLong();
        json(shop.post("bo", "/orders?product=2&slow=true&deadline=300"), 504);
        assertNoQueryIsLeft();
        assertThat(json(shop.get("bo", "/orders"), 200).findValuesAsString("id"))
                .containsExactly(String.valueOf(before));
    }

    @Test
    void childrenAreRefusedAConnectionInsideATransaction() throws Exception {
        for (var answer : atOnce(POOL_SIZE, _ -> () -> shop.post("cy", "/orders/from-child?product=1"))) {
            assertThat(json(answer, 500).get("detail").asString()).contains("placeFromChild", "REQUIRES_NEW");
        }
        assertThat(json(shop.get("cy", "/orders"), 200)).isEmpty();
    }

    @Test
    void childsCheckedExceptionReachesItsHandler() throws Exception {
        assertThat(json(shop.get("ada", "/products/99?" + PATIENTLY), 404)
                        .get("detail")
                        .asString())
                .isEqualTo("There is no product 99");
    }

    @Test
    void flowIsAnArrayOrLines() throws Exception {
        assertThat(json(shop.get("ada", "/products"), 200).findValuesAsString("name"))
                .containsExactly("Loom", "Shuttle", "Spindle");
        var lines = shop.send(shop.request("ada", "/products").header("Accept", "application/x-ndjson"));
        assertThat(lines.body().lines()).hasSize(3).startsWith("{\"id\":1,\"name\":\"Loom\"}");
    }

    @Test
    void workerShipsAnOrderAndTellsOnlyItsCustomer() throws Exception {
        var events = eventsOf("di");
        assertThat(events.next()).isEqualTo("listening");
        json(shop.post("somebody-else", "/orders?product=1&" + PATIENTLY), 200);
        var order = json(shop.post("di", "/orders?product=3&" + PATIENTLY), 200);
        assertThat(events.next()).isEqualTo("shipped order " + order.get("id"));
        assertThat(json(shop.get("di", "/orders"), 200).findValuesAsString("shipped"))
                .containsExactly("true");
        assertThat(shop.get("admin", "/actuator/coroutines").body()).contains("shipping");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void shutdownEndsStreamsAndTheWorker() throws Exception {
        var events = eventsOf("eve");
        assertThat(events.next()).isEqualTo("listening");
        shop.stop();
        assertThat(events).isExhausted();
        assertThat(shop.log())
                .contains("Graceful shutdown complete", "Shutdown completed")
                .doesNotContain("have not ended");
    }
}
