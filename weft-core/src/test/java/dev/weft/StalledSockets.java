package dev.weft;

import static dev.weft.Resources.LOOPBACK;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/** Loopback sockets and socket channels whose other end neither reads nor writes. */
final class StalledSockets {
    /** How many calls a release lets through. */
    static final int CALLS = 4;

    private static final int BUFFER_SIZE = 1 << 16;
    private static final byte[] MORE_THAN_THE_BUFFERS = new byte[8 * BUFFER_SIZE];

    private StalledSockets() {}

    static Stalled read(Resources resources) throws IOException {
        var socket = new Socket();
        return reading(socket, connect(resources, socket)).abortedBy(socket::close);
    }

    static Stalled write(Resources resources) throws IOException {
        return read(resources).swapped();
    }

    static Stalled accept(Resources resources) throws IOException {
        ServerSocket server = resources.server();
        SocketAddress address = server.getLocalSocketAddress();
        return new Stalled(() -> server.accept().close(), () -> knock(address)).abortedBy(server::close);
    }

    static Stalled receive(Resources resources) throws IOException {
        DatagramSocket socket = resources.own(new DatagramSocket(0, LOOPBACK));
        DatagramSocket peer = resources.own(new DatagramSocket(0, LOOPBACK));
        var packet = new DatagramPacket(new byte[1], 1, socket.getLocalSocketAddress());
        return new Stalled(() -> socket.receive(new DatagramPacket(new byte[1], 1)), () -> {
                    for (int i = 0; i < CALLS; i++) {
                        peer.send(packet);
                    }
                })
                .abortedBy(socket::close);
    }

    static Stalled channelRead(Resources resources) throws IOException {
        var channel = SocketChannel.open();
        Socket peer = connect(resources, channel.socket());
        return new Stalled(() -> channel.read(ByteBuffer.allocate(1)), () -> wake(peer))
                .sharedWith(() -> writeAll(channel));
    }

    static Stalled channelWrite(Resources resources) throws IOException {
        return channelRead(resources).swapped();
    }

    static Stalled channelAccept(Resources resources) throws IOException {
        ServerSocketChannel server = resources.own(ServerSocketChannel.open()).bind(new InetSocketAddress(LOOPBACK, 0));
        SocketAddress address = server.getLocalAddress();
        return new Stalled(() -> server.accept().close(), () -> knock(address));
    }

    /** Connects the socket, with small buffers, and returns the other end. */
    static Socket connect(Resources resources, Socket socket) throws IOException {
        ServerSocket server = resources.server();
        server.setReceiveBufferSize(BUFFER_SIZE);
        resources.own(socket).setSendBufferSize(BUFFER_SIZE);
        socket.setTcpNoDelay(true);
        socket.connect(server.getLocalSocketAddress());
        Socket peer = resources.own(server.accept());
        peer.setTcpNoDelay(true);
        return peer;
    }

    static Stalled reading(Socket socket, Socket peer) throws IOException {
        InputStream in = socket.getInputStream();
        OutputStream out = socket.getOutputStream();
        return new Stalled(() -> readOne(in), () -> wake(peer)).sharedWith(() -> out.write(MORE_THAN_THE_BUFFERS));
    }

    static void readOne(InputStream in) throws IOException {
        if (in.read() < 0) {
            throw new EOFException();
        }
    }

    /** Makes the other end write a little, and read all that comes. */
    private static void wake(Socket peer) {
        Resources.peer(() -> {
            peer.getOutputStream().write(new byte[CALLS]);
            peer.getInputStream().transferTo(OutputStream.nullOutputStream());
        });
    }

    private static void knock(SocketAddress address) throws IOException {
        try {
            for (int i = 0; i < CALLS; i++) {
                SocketChannel.open(address).close();
            }
        } catch (SocketException refused) {
            // An interrupt has closed the server meanwhile.
        }
    }

    /** On a virtual thread, a channel in blocking mode may still write only a part. */
    private static void writeAll(SocketChannel channel) throws IOException {
        var bytes = ByteBuffer.wrap(MORE_THAN_THE_BUFFERS);
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }
}
