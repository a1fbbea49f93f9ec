package dev.weft;

import org.jspecify.annotations.Nullable;

/**
 * The block of a {@link Coroutines#withProcess(ProcessBuilder, ProcessTask) withProcess} that has a result. It is a
 * consumer too, so that the compiler takes a lambda that could be either for this.
 *
 * @param <T> the result
 * @param <X> what it may throw
 */
@FunctionalInterface
public interface ProcessTask<T extends @Nullable Object, X extends Exception> extends ThrowingConsumer<Process, X> {
    /** Works with the process, which has been started. */
    T apply(Process process) throws X;

    @Override
    default void accept(Process process) throws X {
        apply(process);
    }
}
