package dev.weft.soak;

import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** The TCP connection of a timed round, for one caller at a time. It opens its sockets on demand. */
final class Loopback implements Closeable {
    /** The timed call uses the near end, and its peer the far one. */
    record Connection(Socket near, Socket far) {}

    private @Nullable ServerSocket server;
    private @Nullable Connection connection;

    /** The present connection, or a new one if that was closed. Its near end may have to be a channel's socket. */
    Connection connection(boolean withChannel) throws IOException {
        if (connection == null || connection.near.isClosed()) {
            return reconnect(withChannel);
        }
        return connection;
    }

    Connection reconnect(boolean withChannel) throws IOException {
        disconnect();
        if (server == null) {
            server = BlockingOps.listen();
        }
        Socket near = withChannel
                ? SocketChannel.open(server.getLocalSocketAddress()).socket()
                : new Socket(server.getInetAddress(), server.getLocalPort());
        Socket far = server.accept();
        connection = new Connection(near, far);
        near.setTcpNoDelay(true);
        far.setTcpNoDelay(true);
        far.setSoLinger(true, 0); // or a long run would use up the ports
        return connection;
    }

    @Override
    public void close() throws IOException {
        disconnect();
        if (server != null) {
            server.close();
        }
    }

    private void disconnect() throws IOException {
        if (connection != null) {
            connection.far.close();
            connection.near.close();
        }
    }
}
