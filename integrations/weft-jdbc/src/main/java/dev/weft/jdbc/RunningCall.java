package dev.weft.jdbc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.Task;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * A call that has the server work, and the hook that stops it.
 *
 * <p>A cancel is lost if it comes before the driver or the server has begun, so the hook repeats it until the call
 * returns. The hook ends only once its last cancel has been delivered or the connection is aborted, and
 * {@code onCancel} waits for the hook. So no cancel is under way when the next statement begins.
 */
final class RunningCall {
    private static final long FIRST_PAUSE_NANOS = MILLISECONDS.toNanos(25);
    private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(200);
    private static final long CARRIER_WAIT_NANOS = MILLISECONDS.toNanos(10);

    private final Session session;
    private final @Nullable Statement statement;
    private final CountDownLatch returned = new CountDownLatch(1);
    private volatile boolean begun;
    private volatile boolean stopped;
    private volatile @Nullable Exception cancelFailure;

    RunningCall(Session session, @Nullable Statement statement) {
        this.session = session;
        this.statement = statement;
    }

    /** The caller writes {@code begun} and reads {@code stopped}, the hook does the reverse: one sees the other. */
    @Nullable
    Object make(Task<@Nullable Object, SQLException> call) throws SQLException {
        begun = true;
        try {
            return stopped ? null : call.call();
        } finally {
            returned.countDown();
        }
    }

    boolean wasStopped() {
        return begun && stopped;
    }

    void stop() throws InterruptedException {
        stopped = true;
        if (!begun) {
            return;
        }
        var deadline = new Deadline(session.abortAfter());
        long pause = FIRST_PAUSE_NANOS;
        for (boolean repeated = false; returned.getCount() > 0; repeated = true) {
            if (deadline.hasPassed()) {
                abort();
                return;
            }
            if (!sendCancel(repeated, deadline) || returned.await(Math.min(pause, deadline.nanosLeft()), NANOSECONDS)) {
                return;
            }
            pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
        }
    }

    /**
     * Returns false if the cancel itself hung, so that the connection was aborted.
     *
     * <p>It goes on a virtual thread, where an interrupt ends its I/O: a driver may hold up the statement for as long
     * as its cancel runs. If no carrier takes it up at once, a platform thread does.
     */
    private boolean sendCancel(boolean repeated, Deadline deadline) throws InterruptedException {
        var started = new CountDownLatch(1);
        var sent = new CountDownLatch(1);
        var request = new FutureTask<>(
                () -> {
                    started.countDown();
                    try {
                        cancel(repeated);
                    } finally {
                        sent.countDown();
                    }
                },
                true);
        Thread.ofVirtual().name("weft-jdbc-cancel").start(request);
        if (!started.await(CARRIER_WAIT_NANOS, NANOSECONDS)) {
            Session.startPlatformThread(request); // the task runs once, on whichever comes first
        }
        if (sent.await(deadline.nanosLeft(), NANOSECONDS)) {
            return true;
        }
        abort();
        request.cancel(true);
        return false;
    }

    private void cancel(boolean repeated) {
        try {
            boolean done = (repeated || statement == null) && Drivers.cancelWhateverRuns(session.connection());
            if (!done && statement != null) {
                statement.cancel();
            }
        } catch (SQLException | RuntimeException failure) {
            cancelFailure = failure; // it matters only if the call does not end
        }
    }

    private void abort() {
        if (cancelFailure != null) {
            Session.warn("The driver could not cancel a statement", cancelFailure);
        }
        session.abort();
    }
}
