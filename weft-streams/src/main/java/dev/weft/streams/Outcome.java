package dev.weft.streams;

import dev.weft.internal.kernel.job.Failures;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * How a promise ended. The steps of a chain that pass it on share one.
 *
 * @param <T> the value
 */
sealed interface Outcome<T> {
    /** The value; or throws, wrapping a checked failure. */
    T get();

    record Resolved<T>(T value) implements Outcome<T> {
        @Override
        public T get() {
            return value;
        }
    }

    record Cancelled<T>() implements Outcome<T> {
        CancellationException exception() {
            return new CancellationException("The promise was cancelled");
        }

        @Override
        public T get() {
            throw exception();
        }
    }

    /** A failure that is reported unless somebody takes it. A taker may come for as long as this is reachable. */
    final class Rejected<T> implements Outcome<T> {
        private static final Cleaner CLEANER = Cleaner.create();

        private final Throwable failure;
        private final AtomicBoolean taken;
        private final Cleaner.Cleanable report;

        Rejected(Throwable failure) {
            var flag = new AtomicBoolean();
            this.failure = failure;
            taken = flag;
            report = CLEANER.register(this, () -> {
                if (!flag.get()) {
                    Failures.report(null, failure);
                }
            });
        }

        /** Makes the caller answerable for the failure. */
        Throwable take() {
            try {
                taken.set(true);
                report.clean();
            } finally {
                Reference.reachabilityFence(this);
            }
            return failure;
        }

        Throwable peek() {
            return failure;
        }

        /** The same rejection, for a step with another type of value. */
        @SuppressWarnings("unchecked") // it holds no value
        <R> Rejected<R> retyped() {
            return (Rejected<R>) this;
        }

        @Override
        public T get() {
            throw Failures.unchecked(take());
        }
    }
}
