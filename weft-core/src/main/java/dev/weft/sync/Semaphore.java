package dev.weft.sync;

import dev.weft.Action;
import dev.weft.Task;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.internal.util.Arguments;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of permits, which limits how many coroutines or threads do something at once. It is fair, and one
 * caller may hold several permits.
 *
 * <p>A semaphore that is created with acquired permits, or was ever released by a caller that held none, is taken for a
 * signal: anyone might release it, so dumps show no holders for it and name no deadlock through it.
 *
 * <p>The {@linkplain dev.weft.sync package} describes order, memory effects and cancellation.
 */
public final class Semaphore {
    private static final String NOT_ACQUIRED = "The semaphore has all its permits already. "
            + "Release once for each acquire that succeeded, or use withPermit";

    private final Permits permits;

    /**
     * Makes a semaphore with all its permits available.
     *
     * @throws IllegalArgumentException if {@code permits} is less than 1
     */
    public Semaphore(int permits) {
        this(permits, 0);
    }

    /**
     * Makes a semaphore with some of its permits already acquired, by nobody in particular.
     *
     * @throws IllegalArgumentException if {@code permits} is less than 1, or {@code acquired} is not between 0 and
     *     {@code permits}
     */
    public Semaphore(int permits, int acquired) {
        Arguments.atLeast(1, permits, "permits");
        if (Arguments.atLeast(0, acquired, "acquired") > permits) {
            throw new IllegalArgumentException(
                    "acquired must be at most permits, which is " + permits + ", but was " + acquired);
        }
        this.permits = new Permits(Permits.Kind.SEMAPHORE, permits, acquired);
    }

    /**
     * Takes a permit, waiting while there is none.
     *
     * <p>If the coroutine is cancelled first, no permit is taken.
     */
    @Waits
    public void acquire() {
        permits.acquire(1);
    }

    /** Takes a permit if one is available, and returns whether it did. It never waits. */
    @CheckReturnValue
    public boolean tryAcquire() {
        return permits.tryAcquire(1);
    }

    /**
     * Hands a permit to the longest waiter, or makes it available. The caller need not have acquired it.
     *
     * @throws IllegalStateException if no permit is acquired; the count stays as it was
     */
    public void release() {
        permits.release(1, NOT_ACQUIRED);
    }

    /** How many permits are available at this moment; never negative. */
    public int availablePermits() {
        return permits.available();
    }

    /**
     * Runs the body holding a permit, and returns its value. It acquires as {@link #acquire} does, and releases however the
     * body ends.
     */
    @Waits
    public <T extends @Nullable Object, X extends Exception> T withPermit(Task<T, X> body) throws X {
        return permits.holding(1, NOT_ACQUIRED, body);
    }

    /** As {@link #withPermit(Task)}, for a body with no value. */
    @Waits
    public <X extends Exception> void withPermit(Action<X> body) throws X {
        permits.holdingWhile(1, NOT_ACQUIRED, body);
    }
}
