package dev.weft.flow.internal.sequential;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Action;
import dev.weft.Coroutines;
import dev.weft.ThrowingConsumer;
import dev.weft.ThrowingFunction;
import dev.weft.flow.Flow;
import dev.weft.flow.internal.BaseFlow;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A flow that holds a resource open for each collection. */
public final class ResourceFlow {
    private ResourceFlow() {}

    public static <S, T extends @Nullable Object> Flow<T> using(
            Callable<? extends S> open,
            ThrowingFunction<? super S, ? extends Flow<? extends T>, ?> use,
            ThrowingConsumer<? super S, ?> close) {
        return BaseFlow.<T>cold(sink -> {
            CoroutineRunner.checkActive();
            S resource = notNull(open.call(), "The resource");
            Action<?> closing = () -> Coroutines.nonCancellable(() -> close.accept(resource));
            try {
                BaseFlow.<T>runInner(use.apply(resource), sink);
            } catch (Throwable first) {
                closeAfter(first, closing);
                throw first;
            }
            closing.run();
            CoroutineRunner.checkActive(); // the closing may have taken a while
        });
    }

    /** Unlike a {@code try} with a resource, this allows the closing to throw the first failure again, and loses nothing
     * if that one keeps no suppressed exceptions. */
    public static void closeAfter(Throwable first, Action<?> closing) {
        try {
            closing.run();
        } catch (Throwable thrown) {
            Failures.keepUnder(first, Failures.original(thrown));
        }
    }
}
