package dev.weft;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** What a test has opened, to be closed in the reverse order. */
final class Resources implements AutoCloseable {
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();

    <R extends AutoCloseable> R own(R resource) {
        opened.push(resource);
        return resource;
    }

    Path file() throws IOException {
        Path file = Files.createTempFile("weft-test", null);
        opened.push(() -> Files.delete(file));
        return file;
    }

    ServerSocket server() throws IOException {
        return own(new ServerSocket(0, 50, LOOPBACK));
    }

    /** Plays the other end of a resource on a new thread, until the resource is closed. */
    static void peer(Action<Exception> body) {
        Thread.ofPlatform().name("peer").daemon().start(() -> {
            try {
                body.run();
            } catch (IOException closed) {
                // The tests close connections in the middle of anything.
            } catch (Exception unexpected) {
                throw new AssertionError(unexpected);
            }
        });
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable resource = opened.poll(); resource != null; resource = opened.poll()) {
            resource.close();
        }
    }
}
