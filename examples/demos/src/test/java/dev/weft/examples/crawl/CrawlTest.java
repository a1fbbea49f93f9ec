package dev.weft.examples.crawl;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withProcess;
import static dev.weft.examples.crawl.SampleSite.sendHeader;
import static dev.weft.examples.crawl.SampleSite.sendLinks;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.weft.CompletableJob;
import dev.weft.examples.DemoProcess;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test serves the site that it checks, on loopback. */
class CrawlTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final List<Row> rows = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    @Test
    void theSampleSiteHasOneBrokenLink() throws Exception {
        var result = DemoProcess.run(directory, "options=-Ddemo.terminal=true; demo crawl");

        assertThat(result.status()).isOne();
        assertThat(result.out().lines()).hasSize(17).doesNotHaveDuplicates();
        assertThat(result.out().lines().filter(row -> !row.startsWith("ok\t200\t")))
                .singleElement()
                .asString()
                .matches("BROKEN\t404\t.*/missing\t.*/articles/7");
        assertThat(result.err())
                .contains("\r")
                .endsWith("crawl: 17 checked, 1 broken, 0 not checked, 1 on other sites\n");
    }

    @ParameterizedTest
    @CsvSource({"localhost,is no web address", "file:///tmp,is no web address", "--per-host 0,at least 1"})
    void badArgumentsAreRefused(String arguments, String message) throws Exception {
        var result = DemoProcess.run(directory, "demo crawl " + arguments);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
    }

    @Test
    void neitherALinkNorARedirectLeavesTheSite() throws Exception {
        coroutineScope(() -> {
            URI other = serve(exchange -> sendLinks(exchange, Stream.of()));
            crawl(4, serve(exchange -> {
                if (isFor(exchange, "/")) {
                    sendLinks(exchange, Stream.of(other + "linked", "/away", "mailto:nobody"));
                } else {
                    sendHeader(exchange, 302, "Location", other + "redirected");
                }
            }));
        });

        assertThat(requests).containsExactly("/", "/away");
        assertThat(answers()).containsExactly("/ 200", "/away 302");
    }

    @Test
    void aPageIsLoadedOnceHoweverItIsSpelledOrReached() throws Exception {
        coroutineScope(() -> crawl(8, serve(exchange -> {
            if (isFor(exchange, "/")) {
                sendLinks(exchange, Stream.of("/a", "/b", "/c", "/é x", "x/../%C3%A9%20x#part", "/loop"));
            } else if (isFor(exchange, "/é x")) {
                sendLinks(exchange, Stream.of("/"));
            } else {
                sendHeader(exchange, 301, "Location", isFor(exchange, "/loop") ? "loop" : "/%C3%A9%20x");
            }
        })));

        assertThat(requests).containsExactlyInAnyOrder("/", "/a", "/b", "/c", "/é x", "/loop");
        assertThat(answers())
                .containsExactlyInAnyOrder(
                        "/ 200", "/a 200", "/b 200", "/c 200", "/é x 200", "/loop too many redirects");
    }

    @Test
    void aHostGetsItsLimitOfRequestsAndNoMore() throws Exception {
        var running = new AtomicInteger();
        var most = new AtomicInteger();
        var three = CompletableJob.create();
        coroutineScope(() -> crawl(3, serve(exchange -> {
            if (most.accumulateAndGet(running.incrementAndGet(), Math::max) == 3) {
                three.complete();
            }
            if (!isFor(exchange, "/")) {
                three.join();
            }
            running.decrementAndGet();
            sendLinks(exchange, pages(40));
        })));

        assertThat(rows).hasSize(41);
        assertThat(most).hasValue(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void retryAfterIsObeyedAsSecondsAndAsADate(boolean date) throws Exception {
        var allowed = new AtomicReference<Instant>();
        coroutineScope(() -> crawl(1, serve(exchange -> {
            if (allowed.compareAndSet(null, Instant.ofEpochSecond(Instant.now().getEpochSecond() + 2))) {
                String when = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                        allowed.get().atOffset(ZoneOffset.UTC));
                sendHeader(exchange, 503, "Retry-After", date ? when : "2");
            } else {
                sendHeader(exchange, Instant.now().isBefore(allowed.get()) ? 403 : 200, "Server", "test");
            }
        })));

        assertThat(answers()).containsExactly("/ 200");
        assertThat(requests).hasSize(2);
    }

    @Test
    void aStopLetsRequestsFinishAndCancelsThoseThatHang() throws Exception {
        var twoBegun = new CountDownLatch(2);
        var signalled = CompletableJob.create();
        var over = CompletableJob.create();
        coroutineScope(() -> {
            URI home = serve(exchange -> {
                if (!isFor(exchange, "/")) {
                    twoBegun.countDown();
                    (isFor(exchange, "/0") ? signalled : over).join();
                }
                sendLinks(exchange, pages(2));
            });
            withProcess(DemoProcess.script(directory, "demo crawl " + home), demo -> {
                twoBegun.await();
                demo.toHandle().destroy();
                signalled.complete();

                assertThat(demo.inputReader().readAllLines())
                        .containsExactly("ok\t200\t" + home + "\t" + home, "ok\t200\t" + home + "0\t" + home);
                assertThat(demo.errorReader().readAllAsString())
                        .isEqualTo("crawl: 2 checked, 0 broken, 1 not checked, 0 on other sites\n");
                assertThat(demo.waitFor()).isEqualTo(143);
                over.complete();
            });
        });
    }

    private static Stream<String> pages(int count) {
        return IntStream.range(0, count).mapToObj(n -> "/" + n);
    }

    private static boolean isFor(HttpExchange exchange, String path) {
        return exchange.getRequestURI().getPath().equals(path);
    }

    private URI serve(HttpHandler handler) throws IOException {
        return SampleSite.serve(exchange -> {
            requests.add(exchange.getRequestURI().getPath());
            handler.handle(exchange);
        });
    }

    private void crawl(int perHost, URI home) {
        try (var client = HttpClient.newHttpClient()) {
            new Crawler(new Site(home), new Fetcher(client, ofSeconds(20)), rows::add).crawl(perHost, Flow.of());
        }
    }

    private Stream<String> answers() {
        return rows.stream().map(row -> row.link().getPath() + " " + row.answer());
    }
}
