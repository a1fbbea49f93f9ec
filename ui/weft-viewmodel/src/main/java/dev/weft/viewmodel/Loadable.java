package dev.weft.viewmodel;

import static dev.weft.internal.util.Arguments.notNull;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Data that takes time to load, and may fail to. Each state keeps the last value that was loaded, so a view can go on
 * showing it. A {@link Loader} makes these.
 *
 * @param <T> the data
 */
public sealed interface Loadable<T> {
    /** The state before the first load has ended. */
    static <T> Loadable<T> loading() {
        return new Loading<>(null);
    }

    /** The value of the last load that succeeded; {@code null} if none has. */
    @Nullable
    T lastValue();

    /** The {@linkplain #lastValue last value}, or this one if there is none. */
    default T orElse(T fallback) {
        T last = lastValue();
        return last != null ? last : notNull(fallback, "fallback");
    }

    /** Whether this is {@link Loading}. */
    default boolean isLoading() {
        return this instanceof Loading;
    }

    /**
     * A load is running.
     *
     * @param <T> the data
     * @param lastValue the value of the last load that succeeded, if any has
     */
    record Loading<T>(@Nullable T lastValue) implements Loadable<T> {}

    /**
     * The latest load succeeded.
     *
     * @param <T> the data
     * @param value its result
     */
    record Loaded<T>(T value) implements Loadable<T> {
        /** Makes one. */
        public Loaded {
            notNull(value, "The loaded value");
        }

        @Override
        public T lastValue() {
            return value;
        }
    }

    /**
     * The latest load failed, or was cancelled.
     *
     * @param <T> the data
     * @param failure what it threw; a {@link CancellationException} if it was cancelled
     * @param lastValue the value of the last load that succeeded, if any has
     */
    record Failed<T>(Throwable failure, @Nullable T lastValue) implements Loadable<T> {
        /** Makes one. */
        public Failed {
            notNull(failure, "failure");
        }

        /** Whether the load was cancelled, which a view seldom shows as an error. */
        public boolean isCancelled() {
            return failure instanceof CancellationException;
        }
    }
}
