package dev.weft.bench.server;

import dev.weft.bench.Row;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * A contender's running server. It gives each client a connection of its own to each back end, and answers with the sum
 * of their answers. After a timeout it answers {@link Wire#TIMED_OUT} and replaces those connections. Every contender
 * blocks on a {@link Link}, on virtual threads.
 */
record Server(SocketAddress address, Closeable running) implements Closeable {
    static Server start(String contender, List<SocketAddress> backEnds, Duration timeout) throws IOException {
        var listener = new ServerSocket();
        listener.bind(Wire.ANY_LOOPBACK_PORT, Wire.BACKLOG);
        Closeable running = switch (contender) {
            case Row.KOTLINX -> suspending(listener, backEnds, timeout);
            case Row.THREADS -> new BlockingServer.OnThreads(backEnds, timeout).listen(listener);
            case Row.STRUCTURED -> new BlockingServer.InScopes(backEnds, timeout).listen(listener);
            default -> new BlockingServer.OnWeft(backEnds, timeout).listen(listener);
        };
        return new Server(listener.getLocalSocketAddress(), running);
    }

    private static Closeable suspending(ServerSocket listener, List<SocketAddress> backEnds, Duration timeout) {
        List<Callable<Connection>> connectors = backEnds.stream()
                .<Callable<Connection>>map(address -> () -> Link.to(address))
                .toList();
        return new SuspendingServer(
                listener, () -> new Link(listener.accept()), connectors, timeout.toMillis(), Wire.TIMED_OUT);
    }

    @Override
    public void close() throws IOException {
        running.close();
    }
}
