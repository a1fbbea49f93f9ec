package dev.weft.bench.service;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

/** Asks the server again and again for its slow queries, and notes those whose request has been answered. */
final class QueryWatch implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(100);

    /** It goes on for this long after the last answer, which is enough to see the target missed. */
    private static final Duration AFTERMATH = Duration.ofMillis(1500);

    private final FutureTask<Duration> watching;
    private volatile boolean closed;

    /** The function gives the {@code nanoTime} at which a trace was answered. */
    QueryWatch(Database database, Function<String, OptionalLong> answeredAt) {
        watching = new FutureTask<>(() -> watch(database, answeredAt));
        Thread.ofPlatform().daemon().start(watching);
    }

    private Duration watch(Database database, Function<String, OptionalLong> answeredAt)
            throws SQLException, InterruptedException {
        long longest = 0;
        boolean sawAny = false;
        while (!closed) {
            long now = System.nanoTime();
            List<String> traces = database.slowQueries();
            sawAny |= !traces.isEmpty();
            for (String trace : traces) {
                if (trace == null || !trace.startsWith(Shoppers.TRACE_PREFIX)) {
                    throw new IllegalStateException("A slow query has a trace that no client sent: " + trace);
                }
                longest = Math.max(longest, now - answeredAt.apply(trace).orElse(now));
            }
            Thread.sleep(PERIOD);
        }
        if (!sawAny) {
            throw new IllegalStateException("No slow query reached the server, so the run shows nothing");
        }
        return Duration.ofNanos(longest);
    }

    /** Ends the watch. Call it once every request has been answered. */
    Duration longestOverstay() throws InterruptedException, ExecutionException {
        Thread.sleep(AFTERMATH);
        close();
        return watching.get();
    }

    @Override
    public void close() {
        closed = true;
    }
}
