package dev.weft.bench.server;

import dev.weft.bench.Row;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.nio.channels.AsynchronousChannelGroup;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.time.Duration;
import java.util.List;

/**
 * A contender's running server. It gives each client a connection of its own to each back end, and answers with the sum
 * of their answers. After a timeout it answers {@link Wire#TIMED_OUT} and replaces those connections.
 */
record Server(SocketAddress address, Closeable running) implements Closeable {
    static Server start(String contender, List<SocketAddress> backEnds, Duration timeout) throws IOException {
        if (contender.equals(Row.KOTLINX)) {
            return suspending(backEnds, timeout);
        }
        BlockingServer server = contender.equals(Row.THREADS)
                ? new BlockingServer.OnThreads(backEnds, timeout)
                : new BlockingServer.OnWeft(backEnds, timeout);
        var listener = new ServerSocket();
        listener.bind(Wire.ANY_LOOPBACK_PORT, Wire.BACKLOG);
        server.listen(listener);
        return new Server(listener.getLocalSocketAddress(), server);
    }

    /** A fixed group resumes coroutines from its polling thread, where the default group would go through a pool. */
    private static Server suspending(List<SocketAddress> backEnds, Duration timeout) throws IOException {
        var group = AsynchronousChannelGroup.withFixedThreadPool(
                1, Thread.ofPlatform().daemon().factory());
        var listener = AsynchronousServerSocketChannel.open(group).bind(Wire.ANY_LOOPBACK_PORT, Wire.BACKLOG);
        var server = new SuspendingServer(group, listener, backEnds, timeout.toMillis(), Wire.TIMED_OUT);
        return new Server(listener.getLocalAddress(), server);
    }

    @Override
    public void close() throws IOException {
        running.close();
    }
}
