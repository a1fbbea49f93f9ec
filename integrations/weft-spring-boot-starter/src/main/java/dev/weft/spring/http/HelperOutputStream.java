package dev.weft.spring.http;

import dev.weft.Action;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Writes to a socket through {@link HelperCall}s, in pieces that are large enough to be worth one. */
final class HelperOutputStream extends OutputStream {
    private static final int PIECE = 32 * 1024;

    private final OutputStream socket;
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

    HelperOutputStream(OutputStream socket) {
        this.socket = socket;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (pending.size() + (long) length < PIECE) {
            pending.write(bytes, offset, length);
        } else {
            writePendingAnd(() -> socket.write(bytes, offset, length));
        }
    }

    @Override
    public void flush() throws IOException {
        writePendingAnd(socket::flush);
    }

    @Override
    public void close() throws IOException {
        writePendingAnd(socket::close);
    }

    /** Hands the rest to the socket's stream, and leaves that open. */
    void finish() throws IOException {
        if (pending.size() > 0) {
            writePendingAnd(() -> {});
        }
    }

    private void writePendingAnd(Action<IOException> next) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw HelperCall.interruption(null);
        }
        HelperCall.plain(() -> {}).run(() -> {
            if (pending.size() > 0) {
                pending.writeTo(socket);
                pending.reset();
            }
            next.run();
            return true;
        });
    }
}
