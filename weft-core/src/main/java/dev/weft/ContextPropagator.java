package dev.weft;

import dev.weft.internal.kernel.scope.Propagators;
import org.jspecify.annotations.Nullable;

/**
 * Carries thread state, such as the current user or trace, from whoever launches a coroutine into that coroutine. It is
 * for libraries: once one is registered, the code that launches needs no element in its context.
 */
@FunctionalInterface
public interface ContextPropagator {
    /**
     * Reads the state of the calling thread, which is launching a coroutine, the producer of a flow, or a
     * {@code withContext} that changes threads. What it throws comes out of that call.
     *
     * <p>The element is applied around that one body, before the elements of the body's context. It is no part of the
     * context, so the body's children capture anew and see what the body has changed.
     *
     * @return {@code null} if there is nothing to carry
     */
    @Nullable
    ThreadContextElement<?> capture();

    /** Has every launch in this JVM call the propagator, until the result is cancelled. */
    static Cancellable register(ContextPropagator propagator) {
        return Propagators.register(propagator);
    }

    /**
     * A context whose coroutines capture nothing from outside it, for work that outlives its launcher. What they launch
     * in turn captures from them as usual.
     */
    static CoroutineContext none() {
        return new Propagators.Barrier();
    }
}
