package dev.weft.bench.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;

/** An HTTP server on loopback that answers at once on one platform thread, and the blocking call to it. */
final class Dictionary implements AutoCloseable {
    private final HttpServer server;
    private final String address;

    Dictionary(int connections) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("http.maxConnections", String.valueOf(connections));
        server = HttpServer.create(
                new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), connections, "/", Dictionary::answer);
        server.start();
        address = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    static String entryFor(String word) {
        return word + " backwards is " + new StringBuilder(word).reverse();
    }

    private static void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body =
                    entryFor(exchange.getRequestURI().getPath().substring(1)).getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    String lookUp(String word) {
        try (InputStream in = URI.create(address + word)
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
