package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * A context element that sets some state of the thread while a coroutine runs there, such as a logging context.
 *
 * <p>The two methods are called in pairs, on the same thread, and nest properly. A coroutine on a virtual thread has
 * that thread to itself, so they run once, around its body. On a thread-bound dispatcher they also run around every
 * wait. Children inherit the element, so several threads may call it at once.
 *
 * @param <S> what the element needs to remember to restore the thread
 */
public interface ThreadContextElement<S extends @Nullable Object> extends CoroutineContext.Element {
    /** Sets the current thread's state, and returns what it was before. */
    S updateThreadContext();

    /** Puts back what the matching {@link #updateThreadContext} returned. */
    void restoreThreadContext(S previous);
}
