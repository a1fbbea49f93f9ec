package dev.weft.bench.server;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.OptionalLong;

/** The protocol, and a connection that speaks it without blocking. A request or an answer is one {@code long}. */
final class Wire {
    /** The server's answer if the back ends took too long. */
    static final long TIMED_OUT = -1;

    static final InetSocketAddress ANY_LOOPBACK_PORT = new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0);
    static final int BACKLOG = 4096;

    private final SocketChannel channel;
    private final ByteBuffer in = ByteBuffer.allocateDirect(Long.BYTES);
    private final ByteBuffer out = ByteBuffer.allocateDirect(Long.BYTES);

    Wire(SocketChannel channel) throws IOException {
        this.channel = channel;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    }

    /** Returns the next number, unless some of it has yet to arrive. */
    OptionalLong poll() throws IOException {
        if (channel.read(in) < 0) {
            throw new EOFException("The peer hung up");
        }
        return in.hasRemaining()
                ? OptionalLong.empty()
                : OptionalLong.of(in.clear().getLong(0));
    }

    /** Only one number is ever under way, so the socket has room for it. */
    void send(long number) throws IOException {
        if (channel.write(out.clear().putLong(0, number)) < Long.BYTES) {
            throw new IOException("The socket's buffer is full");
        }
    }

    /** Closes the selector and all its channels. */
    static void closeAll(Selector selector) throws IOException {
        try (selector) {
            for (SelectionKey key : selector.keys()) {
                key.channel().close();
            }
        }
    }
}
