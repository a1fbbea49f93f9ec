package dev.weft.examples.crawl;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.weft.Retry;
import dev.weft.TimedOutException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;

/** Asks for one address at a time, and leaves a host alone for as long as it says that it is busy. */
final class Fetcher {
    /** @param links those of a page, or the target of a redirect */
    record Page(int status, List<URI> links) {
        boolean redirects() {
            return status / 100 == 3 && !links.isEmpty();
        }
    }

    /** The host has answered 429 or 503. */
    private static final class Busy extends IOException {
        private static final long serialVersionUID = 1;

        private final @Nullable Duration pause;

        Busy(int status, @Nullable Duration pause) {
            super(Integer.toString(status));
            this.pause = pause;
        }
    }

    private static final int MAX_PAGE_BYTES = 8 << 20;
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(2);
    private static final Pattern CHARSET = Pattern.compile("charset=\"?([a-z0-9][\\w.:-]*)");

    private static final Retry POLICY = Retry.times(2)
            .backoff(ofMillis(200), ofSeconds(2))
            .jitter(0.5)
            .pauseFrom(failure -> Optional.ofNullable(failure instanceof Busy busy ? busy.pause : null))
            .when(failure -> failure instanceof IOException || failure instanceof TimedOutException);

    private final HttpClient client;
    private final Duration timeout;
    private final Map<String, Instant> quietUntil = new ConcurrentHashMap<>();

    Fetcher(HttpClient client, Duration timeout) {
        this.client = client;
        this.timeout = timeout;
    }

    Page fetch(URI address) throws Exception {
        return retry(POLICY, () -> {
            while (quietUntil.get(address.getHost()) instanceof Instant until && until.isAfter(Instant.now())) {
                delay(Duration.between(Instant.now(), until));
            }
            return withTimeout(timeout, () -> request(address));
        });
    }

    private Page request(URI address) throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder(address).header("User-Agent", "weft-demo-crawl");
        var response = client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        try (InputStream body = response.body()) {
            int status = response.statusCode();
            HttpHeaders headers = response.headers();
            if (status == 429 || status == 503) {
                Duration pause = headers.firstValue("Retry-After")
                        .flatMap(Fetcher::pauseOf)
                        .orElse(null);
                if (pause != null && pause.compareTo(LONGEST_PAUSE) > 0) {
                    return new Page(status, List.of());
                }
                if (pause != null) {
                    quietUntil.merge(address.getHost(), Instant.now().plus(pause), (a, b) -> a.isAfter(b) ? a : b);
                }
                throw new Busy(status, pause);
            }
            if (status / 100 == 3) {
                return new Page(
                        status,
                        headers.firstValue("Location").flatMap(to -> resolve(address, to)).stream()
                                .toList());
            }
            String type = headers.firstValue("Content-Type").orElse("").toLowerCase(Locale.ROOT);
            return new Page(status, status == 200 && type.contains("html") ? linksIn(body, type, address) : List.of());
        }
    }

    private static List<URI> linksIn(InputStream body, String type, URI address) throws IOException {
        var named = CHARSET.matcher(type);
        String charset = named.find() && Charset.isSupported(named.group(1)) ? named.group(1) : null;
        return Jsoup.parse(new ByteArrayInputStream(body.readNBytes(MAX_PAGE_BYTES)), charset, address.toString())
                .select("a[href], link[href], [src]")
                .stream()
                .flatMap(tag -> Site.normalize(tag.absUrl(tag.hasAttr("href") ? "href" : "src")).stream())
                .toList();
    }

    private static Optional<URI> resolve(URI base, String link) {
        return Site.normalize(
                Jsoup.parse("", base.toString()).body().attr("href", link).absUrl("href"));
    }

    /** {@code Retry-After} is a number of seconds, or a date. */
    private static Optional<Duration> pauseOf(String header) {
        try {
            return Optional.of(
                    header.matches("\\d{1,18}")
                            ? ofSeconds(Long.parseLong(header))
                            : Duration.between(
                                    Instant.now(), ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)));
        } catch (DateTimeException neither) {
            return Optional.empty();
        }
    }
}
