package dev.weft.examples.crawl;

import static dev.weft.Coroutines.closeWithScope;
import static dev.weft.Coroutines.delay;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small site on loopback, with a missing page, a redirect, and a page that is busy at first. */
final class SampleSite {
    private static final int ARTICLES = 12;

    private final AtomicBoolean hasBeenBusy = new AtomicBoolean();

    private SampleSite() {}

    /** Serves it until the caller's scope ends, and returns its address. */
    static URI start() throws IOException {
        return serve(new SampleSite()::answer);
    }

    static URI serve(HttpHandler handler) throws IOException {
        var server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", handler);
        server.setExecutor(Thread::startVirtualThread);
        server.start();
        AutoCloseable running = () -> server.stop(0);
        closeWithScope(running);
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/")) {
            Stream<String> articles = IntStream.rangeClosed(1, ARTICLES).mapToObj(n -> "/articles/" + n);
            sendLinks(exchange, Stream.concat(articles, Stream.of("/news", "/old-news", "/busy")));
        } else if (path.startsWith("/articles/")) {
            delay(200);
            sendLinks(
                    exchange,
                    Stream.of("/", "/news#top", path.endsWith("/7") ? "/missing" : "https://elsewhere.invalid/"));
        } else if (path.equals("/old-news")) {
            sendHeader(exchange, 301, "Location", "/news");
        } else if (path.equals("/busy") && !hasBeenBusy.getAndSet(true)) {
            sendHeader(exchange, 429, "Retry-After", "1");
        } else if (path.equals("/busy") || path.equals("/news")) {
            sendLinks(exchange, Stream.of("/"));
        } else {
            sendHeader(exchange, 404, "Content-Type", "text/plain");
        }
    }

    static void sendLinks(HttpExchange exchange, Stream<String> links) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().add("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            String page = links.map("<a href='%s'>link</a>\n"::formatted).collect(Collectors.joining());
            exchange.getResponseBody().write(page.getBytes(UTF_8));
        }
    }

    static void sendHeader(HttpExchange exchange, int status, String name, String value) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().add(name, value);
            exchange.sendResponseHeaders(status, -1);
        }
    }
}
