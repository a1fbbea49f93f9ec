package dev.weft.flow.internal.concurrent;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Subtree;
import dev.weft.internal.kernel.scope.ManualTimeout;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.waits.FedChannel;
import org.jspecify.annotations.Nullable;

/**
 * Lets a flow's timeout expire in place of its collector, when that cannot run: on a serial dispatcher, an upstream that
 * blocks keeps the very turn that the collector needs.
 */
final class HeldTurnWatch extends Timer implements AutoCloseable {
    private static final int LOOKS_PER_TIMEOUT = 8;
    private static final long LEAST_PAUSE_NANOS = 2_000_000;
    private static final SystemClock CLOCK = SystemClock.INSTANCE;

    private final CoroutineRunner collector;
    private final JobNode upstream;
    private final FedChannel channel;
    private final long limitNanos;
    private final ManualTimeout timeout;

    private volatile boolean waitsForValue;
    private volatile boolean closed;

    /** When the upstream last sent a value, or the collector last had something else to do than wait for it. */
    private volatile long quietSince = CLOCK.now();

    private long accepted;

    private HeldTurnWatch(CoroutineRunner collector, Pipe<?> pipe, long limitNanos, ManualTimeout timeout) {
        this.collector = collector;
        this.upstream = (JobNode) pipe.producer;
        this.channel = (FedChannel) pipe.channel;
        this.limitNanos = limitNanos;
        this.timeout = timeout;
    }

    /** Returns {@code null} if none is needed. A virtual clock stands still while anything blocks. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable HeldTurnWatch start(Pipe<?> pipe, long limitNanos, ManualTimeout timeout) {
        CoroutineRunner collector = CoroutineRunner.current();
        if (collector == null || collector.runsFree() || collector.environment().clock() != CLOCK) {
            return null;
        }
        var watch = new HeldTurnWatch(collector, pipe, limitNanos, timeout);
        watch.lookLater();
        return watch;
    }

    /** Called by the collector when it begins to wait for a value, and when it has one. */
    void noteWaiting(boolean waits) {
        quietSince = CLOCK.now();
        waitsForValue = waits;
    }

    @Override
    public void fire() {
        long before = accepted;
        accepted = channel.acceptedCount();
        boolean heldUp = Subtree.awaitsTurn(collector);
        if (accepted != before || !(heldUp || waitsForValue)) {
            quietSince = CLOCK.now();
        } else if (heldUp && CLOCK.now() - quietSince >= limitNanos && Subtree.holdsSharedTurn(upstream)) {
            timeout.expire();
            return;
        }
        lookLater();
    }

    private void lookLater() {
        CLOCK.schedule(this, CLOCK.deadlineAfter(Math.max(LEAST_PAUSE_NANOS, limitNanos / LOOKS_PER_TIMEOUT)));
        if (closed) {
            CLOCK.cancel(this);
        }
    }

    @Override
    public void close() {
        closed = true;
        CLOCK.cancel(this);
    }
}
