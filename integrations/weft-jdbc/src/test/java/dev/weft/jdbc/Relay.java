package dev.weft.jdbc;

import dev.weft.Action;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;

/** A loopback relay to the tests' PostgreSQL, which can hold back what clients send. */
final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final URI server;
    private final String url;

    /** A permit for each packet that is held back. */
    final Semaphore held = new Semaphore(0);

    /** A permit for each connection that the server has ended, as it does once it has passed a cancel on. */
    final Semaphore ended = new Semaphore(0);

    private boolean holdsFirst;
    private boolean holdsLater;

    Relay(String url) throws IOException {
        server = URI.create(url.substring("jdbc:".length()));
        this.url = url.replace(
                server.getRawAuthority(), listener.getInetAddress().getHostAddress() + ":" + listener.getLocalPort());
        start(() -> {
            for (boolean first = true; true; first = false) {
                relay(listener.accept(), first);
            }
        });
    }

    String url() {
        return url;
    }

    /** Sets what is held back: the traffic of the first connection, and that of later ones, such as cancels. */
    synchronized void hold(boolean first, boolean later) {
        holdsFirst = first;
        holdsLater = later;
        notifyAll();
    }

    private synchronized void pass(boolean first) throws InterruptedException {
        if (first ? holdsFirst : holdsLater) {
            held.release();
        }
        while (first ? holdsFirst : holdsLater) {
            wait();
        }
    }

    private void relay(Socket client, boolean first) throws IOException {
        var upstream = new Socket(server.getHost(), server.getPort() < 0 ? 5432 : server.getPort());
        for (Socket socket : List.of(client, upstream)) {
            socket.setTcpNoDelay(true);
            sockets.add(socket);
        }
        start(() -> {
            try (client) {
                upstream.getInputStream().transferTo(client.getOutputStream());
                ended.release();
            }
        });
        start(() -> {
            var packet = new byte[8192];
            for (int length; (length = client.getInputStream().read(packet)) > 0; ) {
                pass(first);
                upstream.getOutputStream().write(packet, 0, length);
            }
        });
    }

    private static void start(Action<?> task) {
        Thread.ofPlatform().daemon().start(() -> {
            try {
                task.run();
            } catch (Exception closed) {
                // One end has gone, so there is nothing left to relay.
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        hold(false, false);
    }
}
