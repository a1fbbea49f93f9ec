package dev.weft.jdbc;

import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.onCancel;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.weft.CancelledError;
import dev.weft.Task;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine's call of {@code getConnection}. It stays on the caller's thread, whose state a routing data source
 * reads. Only an interrupt ends a pool's wait, but one that meets I/O closes the socket that the pool is checking, or
 * the file of an embedded database. So it is sent when the thread is seen to wait for something else.
 */
final class ConnectionWait {
    private static final long POLL_MILLIS = 10;

    private final Thread caller = Thread.currentThread();
    private final CountDownLatch returned = new CountDownLatch(1);
    private final Duration abortAfter;
    private @Nullable Connection borrowed;

    /** Guarded by this. */
    private boolean interrupted;

    private ConnectionWait(Duration abortAfter) {
        this.abortAfter = abortAfter;
    }

    static Connection borrow(Task<Connection, SQLException> source, Duration abortAfter) throws SQLException {
        var wait = new ConnectionWait(abortAfter);
        try {
            return onCancel(wait::interruptWhenSafe, () -> wait.call(source));
        } catch (CancelledError cancelled) {
            wait.giveBack(cancelled);
            throw Session.fitForWrapping(cancelled);
        }
    }

    private Connection call(Task<Connection, SQLException> source) throws SQLException {
        try {
            borrowed = source.call();
            return borrowed;
        } finally {
            synchronized (this) {
                returned.countDown();
                if (interrupted) {
                    Thread.interrupted();
                }
            }
        }
    }

    private void giveBack(CancelledError cancelled) {
        if (borrowed != null) {
            try {
                nonCancellable(borrowed::close);
            } catch (SQLException failure) {
                cancelled.addSuppressed(failure);
            }
        }
    }

    private void interruptWhenSafe() throws InterruptedException {
        var deadline = new Deadline(abortAfter);
        do {
            synchronized (this) {
                if (returned.getCount() > 0 && (isWaitingWithoutIo() || deadline.hasPassed())) {
                    interrupted = true;
                    caller.interrupt();
                }
            }
        } while (!returned.await(POLL_MILLIS, MILLISECONDS));
    }

    /** A virtual thread that reads a socket is in a waiting state too. */
    private boolean isWaitingWithoutIo() {
        return isWaiting()
                && Arrays.stream(caller.getStackTrace())
                        .noneMatch(frame -> frame.getClassName().startsWith("sun.nio."))
                && isWaiting();
    }

    private boolean isWaiting() {
        Thread.State state = caller.getState();
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }
}
