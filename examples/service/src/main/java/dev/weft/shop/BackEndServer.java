package dev.weft.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.weft.shop.ProductPages.Part;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.function.IntFunction;
import tools.jackson.databind.json.JsonMapper;

/** Plays another team's service, on loopback. It answers with a value, and with the user and trace that it was sent. */
final class BackEndServer {
    static final String USER = "X-User";

    static {
        // By default the JDK's server holds back small packets, and closes idle connections beyond 200.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.maxIdleConnections", "10000");
    }

    private final HttpServer server =
            HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 1000);

    BackEndServer(IntFunction<String> valueOfProduct) throws IOException {
        server.createContext("/", exchange -> answer(exchange, valueOfProduct));
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static void answer(HttpExchange exchange, IntFunction<String> valueOfProduct) throws IOException {
        try (exchange) {
            int product = Integer.parseInt(exchange.getRequestURI().getPath().substring(1));
            String user = URLDecoder.decode(exchange.getRequestHeaders().getFirst(USER), UTF_8);
            String traceParent = exchange.getRequestHeaders().getFirst("traceparent");
            var caller =
                    new Caller(user, traceParent == null ? null : traceParent.split("-", -1)[1]);
            byte[] body = JsonMapper.shared().writeValueAsBytes(new Part(valueOfProduct.apply(product), caller));
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    void stop() {
        server.stop(0);
    }
}
