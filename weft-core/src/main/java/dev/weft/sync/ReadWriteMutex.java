package dev.weft.sync;

import dev.weft.Action;
import dev.weft.Task;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import org.jspecify.annotations.Nullable;

/**
 * A lock that any number of readers hold together, or one writer alone.
 *
 * <p>Readers and writers wait in one queue, so neither starves: a reader that comes after a waiting writer goes after
 * it. That is why it is not reentrant even for readers, who would wait for a writer that waits for them. Nor can it be
 * upgraded or downgraded.
 *
 * <p>The {@linkplain dev.weft.sync package} describes order, memory effects, cancellation and who counts as the holder.
 */
public final class ReadWriteMutex {
    private static final int ALL = Integer.MAX_VALUE;
    private static final String NOT_READING = "The read lock is not held. "
            + "Call unlockRead once for each lockRead that succeeded, or use withReadLock";
    private static final String NOT_WRITING = "The write lock is not held. "
            + "Call unlockWrite once for each lockWrite that succeeded, or use withWriteLock";

    private final Permits permits = new Permits(Permits.Kind.READ_WRITE, ALL, 0);

    /** Makes an unlocked read-write mutex. */
    public ReadWriteMutex() {}

    /**
     * Takes the read lock, waiting for any writer that holds the lock or asked for it earlier.
     *
     * <p>If the coroutine is cancelled first, the lock is not taken.
     *
     * @throws IllegalStateException if the caller holds either side already
     */
    @Waits
    public void lockRead() {
        permits.acquire(1);
    }

    /** Takes the read lock if that needs no wait and the caller holds neither side, and returns whether it did. */
    @CheckReturnValue
    public boolean tryLockRead() {
        return permits.tryAcquire(1);
    }

    /**
     * Ends one reader's hold. The caller need not be a reader; if it is not, there is no telling whose hold has ended,
     * so the present readers are no longer shown in dumps, or refused when they lock again.
     *
     * @throws IllegalStateException if nobody holds the read lock
     */
    public void unlockRead() {
        permits.release(1, NOT_READING);
    }

    /**
     * Takes the write lock, waiting for everyone who holds either side or asked for it earlier.
     *
     * <p>If the coroutine is cancelled first, the lock is not taken, and readers that waited only for this writer go on.
     *
     * @throws IllegalStateException if the caller holds either side already
     */
    @Waits
    public void lockWrite() {
        permits.acquire(ALL);
    }

    /** Takes the write lock if both sides are free, and returns whether it did. It never waits. */
    @CheckReturnValue
    public boolean tryLockWrite() {
        return permits.tryAcquire(ALL);
    }

    /**
     * Ends the writer's hold. The caller need not be the writer.
     *
     * @throws IllegalStateException if nobody holds the write lock
     */
    public void unlockWrite() {
        permits.release(ALL, NOT_WRITING);
    }

    /**
     * Runs the body holding the read lock, and returns its value. It acquires as {@link #lockRead} does, and releases however the
     * body ends.
     */
    @Waits
    public <T extends @Nullable Object, X extends Exception> T withReadLock(Task<T, X> body) throws X {
        return permits.holding(1, NOT_READING, body);
    }

    /** As {@link #withReadLock(Task)}, for a body with no value. */
    @Waits
    public <X extends Exception> void withReadLock(Action<X> body) throws X {
        permits.holdingWhile(1, NOT_READING, body);
    }

    /**
     * Runs the body holding the write lock, and returns its value. It acquires as {@link #lockWrite} does, and releases however the
     * body ends.
     */
    @Waits
    public <T extends @Nullable Object, X extends Exception> T withWriteLock(Task<T, X> body) throws X {
        return permits.holding(ALL, NOT_WRITING, body);
    }

    /** As {@link #withWriteLock(Task)}, for a body with no value. */
    @Waits
    public <X extends Exception> void withWriteLock(Action<X> body) throws X {
        permits.holdingWhile(ALL, NOT_WRITING, body);
    }
}
