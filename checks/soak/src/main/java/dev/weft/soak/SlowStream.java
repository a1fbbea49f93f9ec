package dev.weft.soak;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** A download that has stalled. As with the JDK's HTTP streams, closing it waits for the reader, and then takes time. */
final class SlowStream extends InputStream {
    private final ReentrantLock lock = new ReentrantLock();
    private final Duration slowness;

    SlowStream(Choices choices) {
        slowness = choices.micros(10_000);
    }

    @Override
    public int read() throws IOException {
        return read(new byte[1], 0, 1);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        lock.lock();
        try {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park(this);
            }
            throw new InterruptedIOException();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            LockSupport.parkNanos(slowness.toNanos());
        } finally {
            lock.unlock();
        }
    }
}
