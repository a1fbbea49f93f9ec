package dev.weft;

import dev.weft.internal.kernel.runner.CapturedState;
import dev.weft.internal.kernel.scope.Propagators;
import dev.weft.internal.util.Arguments;
import java.util.Arrays;
import java.util.List;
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

    /**
     * Once {@linkplain #register registered}, it gives each coroutine the bindings of these values that its launcher had
     * at the launch. An element of the coroutine's context for the same value goes before that.
     */
    static ContextPropagator of(ScopedValue<?>... values) {
        List<ScopedValue<?>> all = Arguments.copyOf(Arrays.asList(Arguments.notNull(values, "values")), "values");
        return () -> CapturedState.ofScopedValues(all);
    }

    /**
     * As {@link #of(ScopedValue...)}, for thread-locals. The coroutine gets the same objects as its launcher has, so they
     * must be safe to share. What it sets stays its own.
     */
    static ContextPropagator of(ThreadLocal<?>... variables) {
        List<ThreadLocal<?>> all =
                Arguments.copyOf(Arrays.asList(Arguments.notNull(variables, "variables")), "variables");
        return () -> CapturedState.ofThreadLocals(all);
    }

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
