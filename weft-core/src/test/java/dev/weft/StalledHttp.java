package dev.weft;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.CountDownLatch;

/** A loopback HTTP server that stops in the middle of each response until it is released. */
final class StalledHttp {
    private static final String HEAD = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 9\r\n\r\n";
    private static final String RESPONSE = HEAD + "some body";
    private static final int BEFORE_THE_HEAD = 0;
    private static final int AFTER_ONE_BYTE_OF_BODY = HEAD.length() + 1;

    private final CountDownLatch released = new CountDownLatch(1);
    private final URI uri;

    /** A client of its own for each server would take longer than all the rest. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .version(HttpClient.Version.HTTP_1_1)
                .build();
    }

    private StalledHttp(Resources resources, int stopAt) throws Exception {
        ServerSocket server = resources.server();
        uri = new URI("http", null, Resources.LOOPBACK.getHostAddress(), server.getLocalPort(), "/", null, null);
        resources.own(released::countDown);
        Resources.peer(() -> {
            while (true) {
                Socket connection = server.accept();
                Resources.peer(() -> respond(connection, stopAt));
            }
        });
    }

    static Stalled send(Resources resources) throws Exception {
        var server = new StalledHttp(resources, BEFORE_THE_HEAD);
        return server.stalling(server::fetch);
    }

    static Stalled streamedBody(Resources resources) throws Exception {
        var server = new StalledHttp(resources, AFTER_ONE_BYTE_OF_BODY);
        InputStream body = inMidBody(
                resources,
                Shared.CLIENT
                        .send(server.request(), BodyHandlers.ofInputStream())
                        .body());
        return server.stalling(() -> StalledSockets.readOne(body)).sharedWith(server::fetch);
    }

    static Stalled urlResponse(Resources resources) throws Exception {
        var server = new StalledHttp(resources, BEFORE_THE_HEAD);
        HttpURLConnection connection = server.connection();
        resources.own(connection::disconnect);
        connection.setDoOutput(true); // so that the request has gone, and the call only reads
        connection.setFixedLengthStreamingMode(0);
        connection.getOutputStream().close();
        return server.stalling(connection::getInputStream).abortedBy(connection::disconnect);
    }

    static Stalled urlBody(Resources resources) throws Exception {
        var server = new StalledHttp(resources, AFTER_ONE_BYTE_OF_BODY);
        HttpURLConnection connection = server.connection();
        InputStream body = inMidBody(resources, connection.getInputStream());
        return server.stalling(() -> StalledSockets.readOne(body)).abortedBy(connection::disconnect);
    }

    static Stalled urlChannel(Resources resources) throws Exception {
        var server = new StalledHttp(resources, AFTER_ONE_BYTE_OF_BODY);
        ReadableByteChannel body =
                Channels.newChannel(inMidBody(resources, server.connection().getInputStream()));
        return server.stalling(() -> body.read(ByteBuffer.allocate(1)));
    }

    private static InputStream inMidBody(Resources resources, InputStream body) throws IOException {
        StalledSockets.readOne(resources.own(body));
        return body;
    }

    private Stalled stalling(Action<?> call) {
        return new Stalled(call, released::countDown);
    }

    private void fetch() throws IOException, InterruptedException {
        Shared.CLIENT.send(request(), BodyHandlers.discarding());
    }

    private HttpRequest request() {
        return HttpRequest.newBuilder(uri).build();
    }

    private HttpURLConnection connection() throws IOException {
        return (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    }

    private void respond(Socket connection, int stopAt) throws IOException, InterruptedException {
        try (connection) {
            connection.setTcpNoDelay(true);
            var request = new BufferedReader(new InputStreamReader(connection.getInputStream(), US_ASCII));
            String line = request.readLine();
            while (line != null && !line.isEmpty()) {
                line = request.readLine();
            }
            connection.getOutputStream().write(RESPONSE.substring(0, stopAt).getBytes(US_ASCII));
            released.await();
            connection.getOutputStream().write(RESPONSE.substring(stopAt).getBytes(US_ASCII));
        }
    }
}
