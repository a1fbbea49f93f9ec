package dev.weft.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.bench.Latencies;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Clients, each a different user, who ask for a product's page, check the whole answer, and ask again at once. */
final class Shoppers {
    static final int COUNT = 200;
    static final String TRACE_PREFIX = "5b0bbe25b0bbe25b";

    private static final AtomicLong TRACES = new AtomicLong();

    static {
        System.setProperty("http.maxConnections", String.valueOf(COUNT));
    }

    private final String page;
    private final boolean someAreSlow;
    private final Map<String, Long> slowAnswers = new ConcurrentHashMap<>();
    private final Queue<Long> latencies = new ConcurrentLinkedQueue<>();
    private final AtomicInteger rightAnswers = new AtomicInteger();
    private final AtomicInteger otherTimeouts = new AtomicInteger();
    private final AtomicInteger errors = new AtomicInteger();

    Shoppers(String address, Duration deadline, boolean someAreSlow) {
        this.page = address + "/products/2?deadline=" + deadline.toMillis();
        this.someAreSlow = someAreSlow;
    }

    /** Returns the right pages per second, once the last request has been answered. */
    double run(Duration time) throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
            var clients = IntStream.range(0, COUNT)
                    .mapToObj(client -> threads.submit(() -> shop(client, start + time.toNanos())))
                    .toList();
            for (var client : clients) {
                client.get();
            }
        }
        return rightAnswers.get() * 1e9 / (System.nanoTime() - start);
    }

    private void shop(int client, long end) {
        for (int request = client; System.nanoTime() - end < 0; request++) {
            long askedAt = System.nanoTime();
            try {
                ask("user" + client, someAreSlow && request % 10 == 0);
            } catch (IOException failure) {
                noteError(failure.toString());
            }
            latencies.add(System.nanoTime() - askedAt);
        }
    }

    private void ask(String user, boolean slow) throws IOException {
        String trace = TRACE_PREFIX + HexFormat.of().toHexDigits(TRACES.incrementAndGet());
        var http =
                (HttpURLConnection) URI.create(page + "&slow=" + slow).toURL().openConnection(Proxy.NO_PROXY);
        http.setRequestProperty("Accept", "application/json");
        http.setRequestProperty("traceparent", "00-" + trace + "-00000000000000a1-01");
        http.setRequestProperty(
                "Authorization", "Basic " + Base64.getEncoder().encodeToString((user + ":x").getBytes(UTF_8)));
        int status = http.getResponseCode();
        String body;
        try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
            body = in == null ? "" : new String(in.readAllBytes(), UTF_8);
        }
        if (status == 504 && slow) {
            slowAnswers.put(trace, System.nanoTime());
        } else if (status == 504) {
            otherTimeouts.incrementAndGet();
        } else if (status == 200 && !slow && body.equals(rightPage(user, trace))) {
            rightAnswers.incrementAndGet();
        } else {
            noteError(user + " with trace " + trace + " got " + status + " " + body);
        }
    }

    private static String rightPage(String user, String trace) {
        String caller = "\"caller\":{\"user\":\"" + user + "\",\"trace\":\"" + trace + "\"}";
        return "{\"name\":{\"value\":\"Shuttle\"," + caller + "},\"price\":{\"value\":\"20.00\"," + caller
                + "},\"rating\":{\"value\":\"5 of 5\"," + caller + "}}";
    }

    private void noteError(String what) {
        if (errors.incrementAndGet() <= 3) {
            System.err.println(what);
        }
    }

    /** The {@code nanoTime} at which the slow request with this trace got its answer, if it has. */
    OptionalLong answeredAt(String trace) {
        Long time = slowAnswers.get(trace);
        return time == null ? OptionalLong.empty() : OptionalLong.of(time);
    }

    int rightAnswers() {
        return rightAnswers.get();
    }

    double percentileMillis(int percent) {
        return Latencies.percentileMillis(percent, latencies.stream().mapToLong(Long::longValue));
    }

    int slowTimeouts() {
        return slowAnswers.size();
    }

    int otherTimeouts() {
        return otherTimeouts.get();
    }

    int errors() {
        return errors.get();
    }
}
