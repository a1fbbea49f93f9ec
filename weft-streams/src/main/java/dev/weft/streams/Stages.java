package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.streams.internal.CallbackErrors;
import java.util.Optional;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The processors that are {@link Stage}s. Those with state make it anew for each subscriber. */
final class Stages {
    private Stages() {}

    static <T, R> Publisher<R> map(Publisher<T> source, Function<? super T, ? extends R> mapper) {
        return subscriber -> source.subscribe(new Stage<T, R>(subscriber) {
            @Override
            public void onNext(T value) {
                if (done) {
                    return;
                }
                R mapped;
                try {
                    mapped = notNull(mapper.apply(value), "The result of a processor's function");
                } catch (Throwable thrown) {
                    onThrown(thrown);
                    return;
                }
                if (!done) {
                    downstream.onNext(mapped);
                }
            }
        });
    }

    static <T> Publisher<T> filter(Publisher<T> source, Predicate<? super T> keeps) {
        return subscriber -> source.subscribe(new Filter<T>(subscriber, keeps, false));
    }

    static <T> Publisher<T> takeWhile(Publisher<T> source, Predicate<? super T> keeps) {
        return subscriber -> source.subscribe(new Filter<T>(subscriber, keeps, true));
    }

    private static final class Filter<T> extends Stage<T, T> {
        private final Predicate<? super T> keeps;
        private final boolean endsAtFirstMiss;

        Filter(Subscriber<? super T> downstream, Predicate<? super T> keeps, boolean endsAtFirstMiss) {
            super(downstream);
            this.keeps = keeps;
            this.endsAtFirstMiss = endsAtFirstMiss;
        }

        @Override
        public void onNext(T value) {
            if (done) {
                return;
            }
            boolean kept;
            try {
                kept = keeps.test(value);
            } catch (Throwable thrown) {
                onThrown(thrown);
                return;
            }
            if (done) {
                return;
            }
            if (kept) {
                downstream.onNext(value);
            } else if (endsAtFirstMiss) {
                completeEarly();
            } else {
                skipped();
            }
        }
    }

    static <T> Publisher<T> take(Publisher<T> source, long count) {
        return subscriber -> source.subscribe(new Stage<T, T>(subscriber) {
            private final AtomicLong unrequested = new AtomicLong(count);
            private long left = count;

            // Asks for no more than it will take, so that nothing upstream runs ahead for nothing.
            @Override
            public void request(long wanted) {
                long granted = wanted < 1
                        ? wanted
                        : Math.min(wanted, unrequested.getAndUpdate(rest -> Math.max(0, rest - wanted)));
                if (wanted < 1 || granted > 0) {
                    super.request(granted);
                }
            }

            @Override
            public void onNext(T value) {
                if (left > 0 && !done) {
                    boolean last = --left == 0;
                    downstream.onNext(value);
                    if (last) {
                        completeEarly();
                    }
                }
            }
        });
    }

    static <T> Publisher<T> skip(Publisher<T> source, long count) {
        return Sources.defer(() -> {
            long[] seen = {0};
            return source.filter(_ -> seen[0]++ >= count);
        });
    }

    static <T> Publisher<T> distinctUntilChanged(Publisher<T> source) {
        return withPreviousValue(source)
                .reject(pair -> pair.previous().filter(pair.value()::equals).isPresent())
                .map(WithPrevious::value);
    }

    static <T> Publisher<WithPrevious<T>> withPreviousValue(Publisher<T> source) {
        return Stages.<T, WithPrevious<T>>accumulate(
                source, (last, value) -> new WithPrevious<>(last.map(WithPrevious::value), value));
    }

    /** Maps each value together with the result for the one before it. */
    static <T, R> Publisher<R> accumulate(Publisher<T> source, BiFunction<Optional<R>, T, R> step) {
        return Sources.defer(() -> source.map(new Function<T, R>() {
            private @Nullable R last;

            @Override
            public R apply(T value) {
                last = step.apply(Optional.ofNullable(last), value);
                return last;
            }
        }));
    }

    static <T> Publisher<WithManager<T>> withCancellableManager(Publisher<T> source) {
        return subscriber -> source.subscribe(new Stage<T, WithManager<T>>(subscriber) {
            private final CancellableManagerProvider managers = new CancellableManagerProvider();

            @Override
            public void onNext(T value) {
                if (done) {
                    return;
                }
                CancellableManager manager;
                try {
                    manager = managers.cancelPreviousAndCreate();
                } catch (Throwable thrown) {
                    onThrown(thrown);
                    return;
                }
                try {
                    if (!done) {
                        downstream.onNext(new WithManager<>(manager, value));
                    }
                } catch (Throwable bug) {
                    // The upstream would drop this stage without a word, and leave the manager running.
                    CallbackErrors.runAfter(bug, this::cancel);
                    throw bug;
                }
            }

            @Override
            void onEnd() {
                managers.cancel();
            }
        });
    }
}
