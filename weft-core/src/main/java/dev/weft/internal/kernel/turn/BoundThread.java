package dev.weft.internal.kernel.turn;

import org.jspecify.annotations.Nullable;

/** The one thread of a thread-bound dispatcher, as the kernel sees it. */
public interface BoundThread {
    /** Called on the thread before a coroutine begins there. Returns the reason why it may not, if there is one. */
    default @Nullable RuntimeException admit(Ready runner) {
        return null;
    }

    /** Called on the thread when an admitted coroutine's body has ended there. */
    default void onEnded(Ready runner) {}

    /** Starts a coroutine ahead of the queue, and returns at its first suspension. */
    void startUndispatched(Ready coroutine);

    /**
     * Called on the thread. Parks it, or serves a turn if one is queued. A plain wait there, such as {@code
     * runBlocking}, may well be waiting for that very turn.
     */
    void serveOrPark(Object blocker);

    /** As {@link #serveOrPark}, but serves only a coroutine whose launcher stands still for it. */
    void serveUndispatchedOrPark(Object blocker);
}
