package dev.weft.spring.http;

import dev.weft.Action;
import dev.weft.Coroutines;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** The body of a response. Cancellation ends a read of it, and the draining that comes with closing it. */
final class CancellableBody extends InputStream {
    private static final int READ_AHEAD = 8 * 1024;

    private final InputStream stream;
    private final HttpLibrary library;
    private final Runnable hangUp;

    /** What a helper has read beyond a small request, from {@code position} up to {@code limit}. */
    private byte[] ahead = {};

    private int position;
    private int limit;
    private boolean atEnd;

    CancellableBody(InputStream stream, HttpLibrary library, Runnable hangUp) {
        this.stream = stream;
        this.library = library;
        this.hangUp = hangUp;
    }

    @Override
    public int read() throws IOException {
        if (position < limit) {
            return Byte.toUnsignedInt(ahead[position++]);
        }
        if (!library.readsOnThroughInterrupt()) {
            return noteEnd(stream.read());
        }
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    /** Reactor's stream fills the whole array before it returns, so reading ahead there would hold back what has come. */
    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (position == limit) {
            if (atEnd || length == 0 || !library.readsOnThroughInterrupt()) {
                return noteEnd(stream.read(bytes, offset, length));
            }
            if (length >= READ_AHEAD || library == HttpLibrary.REACTOR) {
                return readInHelper(bytes, offset, length);
            }
            if (ahead.length == 0) {
                ahead = new byte[READ_AHEAD];
            }
            int count = readInHelper(ahead, 0, READ_AHEAD);
            if (count < 0) {
                return count;
            }
            position = 0;
            limit = count;
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(ahead, position, bytes, offset, count);
        position += count;
        return count;
    }

    @Override
    public int available() throws IOException {
        return position < limit ? limit - position : stream.available();
    }

    @Override
    public void close() throws IOException {
        position = limit;
        release(stream::close);
    }

    /**
     * Closes the stream or its response. The libraries first read the rest of the body, to use the connection again. A
     * cancelled caller does not wait for that, even if its one interrupt has been spent.
     */
    void release(Action<IOException> close) throws IOException {
        if (atEnd || !Coroutines.isInCoroutine()) {
            close.run();
        } else if (!Coroutines.isActive() || library.readsOnThroughInterrupt()) {
            boolean cancelled = !Coroutines.isActive();
            HelperCall.plain(this::abort).run(() -> {
                if (cancelled) {
                    abort();
                    Thread.currentThread().interrupt();
                }
                try {
                    close.run();
                    return true;
                } finally {
                    Thread.interrupted();
                }
            });
        } else {
            close.run();
        }
    }

    /** An aborted stream claims to have ended, so the interrupt wins over whatever the read gave. */
    private int readInHelper(byte[] bytes, int offset, int length) throws IOException {
        var call = HelperCall.plain(this::abort);
        int count = call.run(() -> stream.read(bytes, offset, length));
        if (call.wasInterrupted()) {
            throw HelperCall.interruption(null);
        }
        return noteEnd(count);
    }

    /** A socket is closed by the interrupt. Closing its stream would read the rest of the body. */
    private void abort() {
        hangUp.run();
        try {
            if (library != HttpLibrary.SOCKETS) {
                stream.close();
            }
        } catch (IOException | IllegalStateException _) {
            // Reactor's stream complains if it has yet to be subscribed, but counts as closed.
        }
    }

    private int noteEnd(int result) {
        atEnd |= result < 0;
        return result;
    }
}
