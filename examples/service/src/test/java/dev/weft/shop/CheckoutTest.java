package dev.weft.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.json.JsonMapper;

/** Orders over HTTP, and compares the answers with the tables in PostgreSQL. Each request has a customer of its own. */
@ParameterizedClass
@EnumSource(
        value = Setup.class,
        names = {"PLATFORM_THREADS_TUNED", "VIRTUAL_THREADS_UNTUNED"})
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("deep")
class CheckoutTest extends ShopInEachSetup {
    private static final long SEED = Long.getLong("weft.seed", 25);
    private static final int REQUESTS = Boolean.getBoolean("weft.stress") ? 10_000 : 600;
    private static final int POOL_SIZE = 4;
    private static final int PATIENTLY = 100_000;

    /** Each commit of an order takes 3 ms, and waits while a test has locked the table {@code commit_gate}. */
    private static final String SLOW_COMMITS = """
            create table commit_gate ();
            create function pass_gate() returns trigger language plpgsql as $$
            begin
                perform from commit_gate;
                perform pg_sleep(0.003);
                return null;
            end $$;
            create constraint trigger slow_commit after insert on shop_order initially deferred
            for each row execute function pass_gate()""";

    private final ExecutorService clients = Executors.newFixedThreadPool(POOL_SIZE + 2);

    @BeforeParameterizedClassInvocation
    static void start(Setup setup) throws Exception {
        postgres = new Postgres();
        shop = new RunningShop(
                "checkout-" + setup,
                setup,
                List.of(
                        "--spring.datasource.url=" + postgres.url(),
                        "--spring.datasource.hikari.maximum-pool-size=" + POOL_SIZE));
        shop.awaitOpen();
        postgres.execute(SLOW_COMMITS);
        assertThat(order("first", 1, PATIENTLY).statusCode()).isEqualTo(200);
        Until.holds(() -> postgres.connections().size() == POOL_SIZE);
    }

    @AfterEach
    void eachStoredOrderIsCountedOnce() throws Exception {
        clients.shutdownNow();
        assertThat(postgres.column("select sum(sold) - (select count(*) from shop_order) from shop_sales"))
                .containsExactly("0");
    }

    private static HttpResponse<String> order(String customer, int product, int deadline) throws Exception {
        return shop.post(customer, "/orders?product=" + product + "&deadline=" + deadline);
    }

    /** As "customer id". */
    private static String promised(HttpResponse<String> answer) {
        assertThat(answer.statusCode())
                .as("%s with seed %d", answer.body(), SEED)
                .isEqualTo(200);
        var order = JsonMapper.shared().readTree(answer.body());
        return order.get("customer").asString() + " " + order.get("id");
    }

    private static List<String> stored(String customers) throws Exception {
        return postgres.column("select customer || ' ' || id from shop_order where customer like '" + customers + "%'");
    }

    /** A sequence is not rolled back, so it counts the inserts of every attempt. */
    private static long inserts() throws Exception {
        return Long.parseLong(
                postgres.column("select last_value from shop_order_id_seq").getFirst());
    }

    private List<HttpResponse<String>> answers(List<Callable<HttpResponse<String>>> requests) throws Exception {
        var answers = new ArrayList<HttpResponse<String>>();
        for (var answer : clients.invokeAll(requests)) {
            answers.add(answer.get());
        }
        return answers;
    }

    @Test
    @Timeout(600)
    void a200HasItsRowOnceAndA504HasNone() throws Exception {
        List<Integer> connections = postgres.connections();
        var random = new SplittableRandom(SEED);
        var requests = new ArrayList<Callable<HttpResponse<String>>>();
        for (int request = 0; request < REQUESTS; request++) {
            String customer = "random" + request;
            int product = random.nextInt(1, 4);
            int deadline = (int) Math.pow(2, random.nextDouble(9));
            requests.add(() -> order(customer, product, deadline));
        }

        List<String> promised = answers(requests).stream()
                .filter(answer -> answer.statusCode() != 504)
                .map(CheckoutTest::promised)
                .toList();

        Until.holds(() -> postgres.transactions().isEmpty());
        assertThat(stored("random")).as("seed %d", SEED).containsExactlyInAnyOrderElementsOf(promised);
        assertThat(promised).as("seed %d", SEED).isNotEmpty().hasSizeLessThan(REQUESTS);
        assertThat(postgres.connections()).as("seed %d", SEED).isEqualTo(connections);
        assertThat(shop.log()).as("seed %d", SEED).doesNotContain(" ERROR ");
    }

    @Test
    void theLoserOfAConflictIsTriedAgain() throws Exception {
        long before = inserts();
        var answers = new ArrayList<Future<HttpResponse<String>>>();
        try (var _ = postgres.lock("commit_gate")) {
            answers.add(clients.submit(() -> order("rival-a", 1, PATIENTLY)));
            answers.add(clients.submit(() -> order("rival-b", 1, PATIENTLY)));
            Until.holds(() -> postgres.waitingForLocks().size() == 2);
        }
        var promised =
                List.of(promised(answers.get(0).get()), promised(answers.get(1).get()));
        assertThat(stored("rival")).containsExactlyInAnyOrderElementsOf(promised);
        assertThat(inserts() - before).isEqualTo(3);
    }

    @Test
    void anAttemptThatStallsIsStoppedAndTriedAgain() throws Exception {
        Future<HttpResponse<String>> answer;
        try (var _ = postgres.lock("shop_sales")) {
            answer = clients.submit(() -> order("stalled", 1, 6000));
            Until.holds(() -> !postgres.waitingForLocks().isEmpty());
            List<String> first = postgres.waitingForLocks();
            Until.holds(() -> !postgres.waitingForLocks().equals(first));
        }
        String promised = promised(answer.get());
        assertThat(stored("stalled")).containsExactly(promised);
    }

    /** It costs the pool a connection. */
    @Test
    @Order(Integer.MAX_VALUE)
    void aCommitThatGetsNoAnswerIsNoTimeoutAndIsNotRepeated() throws Exception {
        long before = inserts();
        try (var _ = postgres.lock("commit_gate")) {
            var answer = order("unanswered", 1, 4000);
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(500);
            assertThat(answer.body()).contains("The order may have been stored");
        }
        Until.holds(() -> postgres.transactions().isEmpty());
        assertThat(inserts() - before).isOne();
    }
}
