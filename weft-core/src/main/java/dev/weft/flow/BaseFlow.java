package dev.weft.flow;

import dev.weft.CancelledError;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.internal.kernel.Failures;
import dev.weft.internal.kernel.Strand;
import org.jspecify.annotations.Nullable;

/**
 * Any flow, as operators see it.
 *
 * @param <T> the values
 */
abstract non-sealed class BaseFlow<T extends @Nullable Object> implements Flow<T> {
    /**
     * What a cold flow does for each collector.
     *
     * @param <T> the values
     */
    @FunctionalInterface
    interface Body<T extends @Nullable Object> {
        void run(Sink<T> sink) throws Exception;
    }

    /**
     * Gives every value to the sink, in the calling coroutine, and lets checked exceptions through as they are.
     *
     * <p>The caller may be cancelled already. An operator goes on to its upstream all the same, and leaves the check to
     * the source, so that every cleanup on the way runs. What comes <em>after</em> the upstream starts only in an active
     * coroutine.
     */
    abstract void run(Sink<T> sink) throws Exception;

    

    static <T extends @Nullable Object> Flow<T> cold(Body<T> body) {
        return new BaseFlow<T>() {
            @Override
            void run(Sink<T> sink) throws Exception {
                body.run(sink);
            }
        };
    }

    @SuppressWarnings("unchecked") // a flow only produces, so a flow of a subtype is a flow of T
    static <T extends @Nullable Object> void run(Flow<? extends T> flow, Sink<T> sink) throws Exception {
        ((BaseFlow<T>) flow).run(sink);
    }

    /** Collects until the condition says no, and then unwinds the flow. Returns whether it was cut short like that. */
    static <T extends @Nullable Object> boolean runWhile(Flow<? extends T> flow, ThrowingPredicate<T, ?> wantsMore)
            throws Exception {
        return new Limit<T>(wantsMore, Long.MAX_VALUE).run(flow, Sink.<T>ignoring());
    }
}
