package dev.weft.flow.internal;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.ThrowingPredicate;
import dev.weft.flow.Flow;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import org.jspecify.annotations.Nullable;

/**
 * Any flow, as operators see it.
 *
 * @param <T> the values
 */
public abstract non-sealed class BaseFlow<T extends @Nullable Object> implements Flow<T> {
    /**
     * What a cold flow does for each collector.
     *
     * @param <T> the values
     */
    @FunctionalInterface
    public interface Body<T extends @Nullable Object> {
        void run(Sink<T> sink) throws Exception;
    }

    /**
     * Gives every value to the sink, in the calling coroutine, and lets checked exceptions through as they are.
     *
     * <p>The caller may be cancelled already. An operator goes on to its upstream all the same, and leaves the check to
     * the source, so that every cleanup on the way runs. What comes <em>after</em> the upstream starts only in an active
     * coroutine.
     */
    public abstract void run(Sink<T> sink) throws Exception;

    public static <T extends @Nullable Object> Flow<T> cold(Body<T> body) {
        return new BaseFlow<T>() {
            @Override
            public void run(Sink<T> sink) throws Exception {
                body.run(sink);
            }
        };
    }

    @SuppressWarnings("unchecked") // a flow only produces, so a flow of a subtype is a flow of T
    public static <T extends @Nullable Object> void run(Flow<? extends T> flow, Sink<T> sink) throws Exception {
        ((BaseFlow<T>) flow).run(sink);
    }

    /** Collects a flow that a mapper has made, unless the caller was cancelled meanwhile. */
    public static <R extends @Nullable Object> void runInner(@Nullable Flow<? extends R> flow, Sink<R> sink)
            throws Exception {
        CoroutineRunner.checkActive();
        BaseFlow.<R>run(notNull(flow, "The inner flow"), sink);
    }

    /** Collects until the condition says no, and then unwinds the flow. Returns whether it was cut short like that. */
    public static <T extends @Nullable Object> boolean runWhile(
            Flow<? extends T> flow, ThrowingPredicate<T, ?> wantsMore) throws Exception {
        return new Limit<T>(wantsMore, Long.MAX_VALUE).run(flow, Sink.<T>ignoring());
    }
}
