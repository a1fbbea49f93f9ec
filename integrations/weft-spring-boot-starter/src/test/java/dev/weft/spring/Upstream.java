package dev.weft.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** An HTTP server on loopback that stalls where the path says, and tells when its client hangs up. */
final class Upstream implements AutoCloseable {
    static final int LARGE = 300_000;

    private final ServerSocket server = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Map<String, Call> calls = new ConcurrentHashMap<>();

    /** One request, by its path. */
    record Call(String url, CountDownLatch stalled, CountDownLatch hungUp, CountDownLatch mayAnswer) {}

    Upstream() throws IOException {
        Thread.startVirtualThread(this::accept);
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getLocalPort() + path;
    }

    /** {@code silent} sends nothing, {@code half} half a body, {@code deaf} reads no body, {@code late} awaits leave. */
    Call expect(String kind) {
        String path = "/" + kind + "/" + UUID.randomUUID();
        var call = new Call(url(path), new CountDownLatch(1), new CountDownLatch(1), new CountDownLatch(1));
        calls.put(path, call);
        return call;
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = server.accept();
                socket.setTcpNoDelay(true);
                sockets.add(socket);
                Thread.startVirtualThread(() -> serve(socket));
            }
        } catch (IOException _) {
            // The server is closed.
        }
    }

    private void serve(Socket socket) {
        Call call = null;
        try (socket) {
            var in = new BufferedInputStream(socket.getInputStream());
            OutputStream out = socket.getOutputStream();
            while (true) {
                String path = line(in).split(" ", -1)[1];
                var headers = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
                for (String header = line(in); !header.isEmpty(); header = line(in)) {
                    String[] parts = header.split(": ", 2);
                    headers.put(parts[0], parts[1]);
                }
                call = calls.get(path);
                switch (path.split("/", -1)[1]) {
                    case "echo" -> answer(out, body(in, headers));
                    case "large" -> answer(out, "x".repeat(LARGE));
                    case "port" -> answer(out, String.valueOf(socket.getPort()));
                    case "framing" -> answer(out, body(in, headers).length() + " " + headers.get("Transfer-Encoding"));
                    case "half" -> {
                        out.write((head(100) + "half").getBytes(UTF_8));
                        stall(call, in);
                    }
                    case "late", "deaf" -> {
                        call.stalled().countDown();
                        call.mayAnswer().await();
                        body(in, headers);
                        answer(out, "late");
                    }
                    default -> stall(call, in);
                }
            }
        } catch (IOException | InterruptedException _) {
            if (call != null) {
                call.hungUp().countDown();
            }
        }
    }

    private static void stall(Call call, InputStream in) throws IOException {
        call.stalled().countDown();
        in.transferTo(OutputStream.nullOutputStream());
        throw new EOFException();
    }

    private static String head(int length) {
        return "HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: " + length + "\r\n\r\n";
    }

    private static void answer(OutputStream out, String body) throws IOException {
        out.write((head(body.length()) + body).getBytes(UTF_8));
    }

    private static String body(InputStream in, Map<String, String> headers) throws IOException {
        if (!headers.containsKey("Transfer-Encoding")) {
            return new String(in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "0"))), UTF_8);
        }
        var body = new StringBuilder();
        for (int size = -1; size != 0; line(in)) {
            size = Integer.parseInt(line(in), 16);
            body.append(new String(in.readNBytes(size), UTF_8));
        }
        return body.toString();
    }

    private static String line(InputStream in) throws IOException {
        var line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        server.close();
        calls.values().forEach(call -> call.mayAnswer().countDown());
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
