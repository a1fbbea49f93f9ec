package dev.weft.streams;

import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.util.Backoff;
import java.util.concurrent.Flow;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The processors that follow one publisher after another. */
final class Switching {
    private Switching() {}

    static <T, R> Publisher<R> switchMap(
            Publisher<T> source, Function<? super T, ? extends Flow.Publisher<? extends R>> mapper) {
        return subscriber -> new SwitchMap<T, R>(subscriber, source, mapper).begin();
    }

    private static final class SwitchMap<T, R> extends LoopProcessor<R> {
        private final Publisher<T> source;
        private final Function<? super T, ? extends Flow.Publisher<? extends R>> mapper;

        /** Written by the outer publisher's signals. Its completion carries this into the loop. */
        private @Nullable Inner current;

        private boolean outerDone;

        SwitchMap(
                Subscriber<? super R> subscriber,
                Publisher<T> source,
                Function<? super T, ? extends Flow.Publisher<? extends R>> mapper) {
            super(subscriber);
            this.source = source;
            this.mapper = mapper;
        }

        @Override
        void start() {
            new Steering<T>(this::switchTo) {
                @Override
                void completed() {
                    outerDone = true;
                    endIfDone();
                }
            }.subscribeTo(source);
        }

        private void switchTo(T value) {
            if (current != null) {
                current.drop();
            }
            var inner = new Inner();
            current = inner;
            inner.subscribeTo(mapper.apply(value));
        }

        private void endIfDone() {
            if (outerDone && (current == null || current.done)) {
                end(null);
            }
        }

        private final class Inner extends Through {
            boolean done;

            @Override
            void completed() {
                done = true;
                endIfDone();
            }
        }
    }

    static <T> Publisher<T> concat(Publisher<? extends T> first, Flow.Publisher<? extends T> second) {
        return subscriber -> new LoopProcessor<T>(subscriber) {
            @Override
            void start() {
                new Through() {
                    @Override
                    public void onComplete() {
                        leave();
                        outsideLoop(() -> new Through().subscribeTo(second));
                    }
                }.subscribeTo(first);
            }
        }.begin();
    }

    static <T> Publisher<T> onErrorResumeNext(
            Publisher<T> source, Function<? super Throwable, ? extends Flow.Publisher<? extends T>> fallback) {
        return subscriber -> new LoopProcessor<T>(subscriber) {
            @Override
            void start() {
                new Through() {
                    @Override
                    public void onError(Throwable failure) {
                        leave();
                        outsideLoop(() -> new Through().subscribeTo(fallback.apply(failure)));
                    }
                }.subscribeTo(source);
            }
        }.begin();
    }

    static <T> Publisher<T> retryWhen(
            Publisher<T> source, Function<? super Publisher<Throwable>, ? extends Flow.Publisher<?>> when) {
        return subscriber -> new LoopProcessor<T>(subscriber) {
            // Its loop keeps a source that fails at once from recursing.
            private final Subject<Throwable> failures = new Multicast.Forgetting<>();

            private final AtomicReference<@Nullable Through> attempt = new AtomicReference<>();

            @Override
            void start() {
                new Steering<Object>(_ -> subscribeAgain()).subscribeTo(when.apply(failures));
                Through first = newAttempt();
                if (attempt.compareAndSet(null, first)) {
                    first.subscribeTo(source);
                }
            }

            private void subscribeAgain() {
                Through next = newAttempt();
                Through previous = attempt.getAndSet(next);
                if (previous != null) {
                    previous.drop();
                }
                next.subscribeTo(source);
            }

            private Through newAttempt() {
                return new Through() {
                    @Override
                    public void onError(Throwable failure) {
                        if (!Failures.isRepeatable(failure)) {
                            super.onError(failure);
                            return;
                        }
                        leave();
                        if (attempt.compareAndSet(this, new Through())) { // so that its queued values are not dropped
                            failures.setValue(failure);
                        }
                    }
                };
            }
        }.begin();
    }

    static <T> Publisher<T> retryBackoff(
            Publisher<T> source, long times, Backoff backoff, Predicate<? super Throwable> condition) {
        return source.retryWhen(failures -> {
            Environment environment = Environment.current();
            long[] retries = {0};
            return failures.switchMap(failure -> retries[0] < times && condition.test(failure)
                    ? Timing.timer(environment, backoff.nanos(retries[0]++, environment.random()))
                    : Publishers.<Long>error(failure));
        });
    }
}
