package dev.weft.soak;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The kinds of timed operation. Each makes one call, and compares what the caller was told with what was done. */
enum TimedOp {
    SEND(TimedWaitOps::send, 1000),
    RECEIVE(TimedWaitOps::receive, 1000),
    SELECT(TimedWaitOps::select, 1000),
    SEMAPHORE(TimedWaitOps::semaphore, 1000),
    MUTEX(TimedWaitOps::mutex, 500),
    RATE_LIMITER(TimedWaitOps::rateLimiter, 500),

    SOCKET_WRITE(TimedWriteOps::socket, 500),
    SOCKET_CHANNEL_WRITE(TimedWriteOps::socketChannel, 200),
    FILE_WRITE(TimedWriteOps::file, 500),
    FILE_CHANNEL_WRITE(TimedWriteOps::fileChannel, 200),

    SCANNER(SwallowedInterruptOps::scanner, 50),
    CAUGHT_INTERRUPT(SwallowedInterruptOps::sleep, 200),
    TRANSFER_FROM(SwallowedInterruptOps::transferFrom, 50),

    UNINTERRUPTED(TimedScopeOps::uninterrupted, 300),
    NON_CANCELLABLE(TimedScopeOps::nonCancellable, 500),
    WITH_CONTEXT(TimedScopeOps::withContext, 300),
    COMPUTATION(TimedResultOps::computation, 500),
    IS_ACTIVE_LOOP(TimedResultOps::isActiveLoop, 100),
    CLOSEABLE(TimedResultOps::closeable, 500),
    ON_CANCEL_HOOK(TimedHookOps::hook, 100),
    ON_CANCEL_RESULT(TimedHookOps::result, 200),

    TAKE_UNTIL(TimedFlowOps::takeUntil, 100),
    FLOW_TIMEOUT(TimedFlowOps::timeout, 200),
    CANCELLED_FLOW(TimedFlowOps::cancelled, 100);

    /** These may block until an interrupt comes. */
    static final Set<TimedOp> NEED_INTERRUPTS = EnumSet.range(SCANNER, TRANSFER_FROM);

    interface Body {
        void perform(TimedCall call) throws Exception;
    }

    @SuppressWarnings("ImmutableEnumChecker") // the bodies have no state
    final Body body;

    /** How many make a whole round: fewer of those that cost more, so that no kind takes most of a run's time. */
    final int perRound;

    TimedOp(Body body, int perRound) {
        this.body = body;
        this.perRound = perRound;
    }

    /** Its name on the command line. */
    String argument() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
