package dev.weft.bench.server;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketAddress;

/** A connection that speaks the protocol of {@link Wire} over a blocking socket. */
final class Link implements Connection {
    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;

    Link(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new DataInputStream(socket.getInputStream());
        out = new DataOutputStream(socket.getOutputStream());
    }

    static Link to(SocketAddress address) throws IOException {
        var socket = new Socket();
        socket.connect(address);
        return new Link(socket);
    }

    @Override
    public long read() throws IOException {
        return in.readLong();
    }

    @Override
    public void write(long number) throws IOException {
        out.writeLong(number);
    }

    @Override
    public long call(long request) throws IOException {
        write(request);
        return read();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
