package dev.weft.streams;

import java.util.concurrent.Flow.Subscription;

/**
 * A subscription to one of this package's publishers. A publisher drops a subscriber that throws, so a processor that
 * still has others to serve cannot throw their bugs at the emitter. It hands them back along this instead.
 */
interface Upstream extends Subscription {
    /**
     * Called from within {@code onNext}: has the bug thrown at the emitter once the value has been delivered. Returns
     * false if the value came from a publisher that cannot do that.
     */
    boolean handBack(Throwable bug);

    /** Whether the subscription is known to go on. */
    boolean isLive();
}
