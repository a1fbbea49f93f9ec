package dev.weft.sync;

import dev.weft.Action;
import dev.weft.Task;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import org.jspecify.annotations.Nullable;

/**
 * A lock that one coroutine or thread holds at a time, and may hold while it waits. It is fair and not reentrant.
 *
 * <p>The {@linkplain dev.weft.sync package} describes order, memory effects, cancellation and who counts as the holder.
 */
public final class Mutex {
    private static final String NOT_LOCKED =
            "The mutex is not locked. Unlock it once for each lock that succeeded, or use withLock";

    private final Permits permits = new Permits(Permits.Kind.MUTEX, 1, 0);

    /** Makes an unlocked mutex. */
    public Mutex() {}

    /**
     * Locks the mutex, waiting while another holds it.
     *
     * <p>If the coroutine is cancelled first, it is not locked.
     *
     * @throws IllegalStateException if the caller holds it already
     */
    @Waits
    public void lock() {
        permits.acquire(1);
    }

    /** Locks the mutex if it is free, and returns whether it did. It never waits. */
    @CheckReturnValue
    public boolean tryLock() {
        return permits.tryAcquire(1);
    }

    /**
     * Hands the mutex to the longest waiter, or frees it. The caller need not be the holder.
     *
     * @throws IllegalStateException if it is not locked
     */
    public void unlock() {
        permits.release(1, NOT_LOCKED);
    }

    /** Whether anyone holds it at this moment. */
    public boolean isLocked() {
        return permits.available() == 0;
    }

    /**
     * Runs the body holding the mutex, and returns its value. It acquires as {@link #lock} does, and releases however the
     * body ends.
     */
    @Waits
    public <T extends @Nullable Object, X extends Exception> T withLock(Task<T, X> body) throws X {
        return permits.holding(1, NOT_LOCKED, body);
    }

    /** As {@link #withLock(Task)}, for a body with no value. */
    @Waits
    public <X extends Exception> void withLock(Action<X> body) throws X {
        permits.holdingWhile(1, NOT_LOCKED, body);
    }
}
