/**
 * Fair, cancellable locks for coroutines and plain threads: {@link dev.weft.sync.Mutex}, {@link
 * dev.weft.sync.Semaphore} and {@link dev.weft.sync.ReadWriteMutex}. A {@link dev.weft.sync.RateLimiter}
 * limits a rate, with the same order and cancellation.
 *
 * <p><b>Order.</b> Waiters are served in order of arrival, and nobody overtakes them, not even with a {@code try}
 * method. What a caller did before a release happens before what the next does after acquiring.
 *
 * <p><b>Cancellation.</b> A wait either acquires or throws, never both: one that has been granted returns even if the
 * coroutine has been cancelled since. In a cancelled coroutine every method that may wait throws {@link
 * dev.weft.CancelledError}, even if the lock is free. On a plain thread an interrupt ends the wait with {@link
 * java.util.concurrent.CancellationException}. Releasing and the {@code try} methods work regardless.
 *
 * <p><b>Holders.</b> The holder is the coroutine that acquired, in all its scope functions and on every dispatcher; a
 * child coroutine is someone else. Outside a coroutine it is the thread, also in the body of an outermost scope
 * function. Anyone may release. A {@link dev.weft.CoroutineDump} shows the holders that a waiter waits for.
 */
@NullMarked
package dev.weft.sync;

import org.jspecify.annotations.NullMarked;
