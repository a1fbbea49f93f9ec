package dev.weft.jdbc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.weft.ForeignCall;
import dev.weft.ThrowingConsumer;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The listener that stops a call at the server.
 *
 * <p>A cancel is lost if it comes before the driver or the server has begun, so it is repeated until the call returns.
 * The listener ends only once its last cancel has been delivered or the connection is aborted, and the call waits for
 * that. So no cancel is under way when the next statement begins.
 */
final class Stopper implements ThrowingConsumer<ForeignCall, InterruptedException> {
    private static final long FIRST_PAUSE_NANOS = MILLISECONDS.toNanos(25);
    private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(200);

    private final Lease lease;
    private final @Nullable Statement statement;
    private final boolean executes;

    /** The end of the call orders this. */
    private boolean hasRun;

    private volatile @Nullable Exception cancelFailure;

    Stopper(Lease lease, @Nullable Statement statement, boolean executes) {
        this.lease = lease;
        this.statement = statement;
        this.executes = executes;
    }

    /** Whether it has run during the last call. Ask once for each call. */
    boolean hasRun() {
        if (!hasRun) {
            return false;
        }
        hasRun = false;
        return true;
    }

    @Override
    public void accept(ForeignCall call) throws InterruptedException {
        var deadline = new Deadline(lease.abortAfter());
        call.awaitEnd(lease.dialect().patience());
        long pause = 0;
        while (!call.awaitEnd(Duration.ofNanos(Math.min(pause, deadline.nanosLeft())))) {
            hasRun = true;
            if (deadline.hasPassed()) {
                abort();
                return;
            }
            boolean first = pause == 0;
            SideTask cancel = SideTask.start(() -> cancel(first));
            if (!cancel.awaitEnd(deadline.nanosLeft())) {
                abort();
                cancel.interrupt(); // a driver may hold up the statement for as long as its cancel runs
                return;
            }
            pause = Math.clamp(2 * pause, FIRST_PAUSE_NANOS, LONGEST_PAUSE_NANOS);
        }
    }

    private void cancel(boolean first) {
        try {
            Drivers.Driver driver = lease.driver();
            driver.dialect().cancel(driver.connection(), statement, first && executes);
        } catch (SQLException | RuntimeException failure) {
            cancelFailure = failure; // it matters only if the call does not end
        }
    }

    private void abort() throws InterruptedException {
        if (cancelFailure != null) {
            Lease.warn("The driver could not cancel a statement", cancelFailure);
        }
        lease.abort();
    }
}
