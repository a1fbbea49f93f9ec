package dev.weft.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.Flow.Subscriber;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The processors that listen to several publishers at once. */
final class Combining {
    private Combining() {}

    static <T> Publisher<T> merge(List<Flow.Publisher<? extends T>> sources) {
        return sources.isEmpty()
                ? Publishers.empty()
                : subscriber -> new LoopProcessor<T>(subscriber) {
                    private int running = sources.size();

                    @Override
                    void start() {
                        for (Flow.Publisher<? extends T> source : sources) {
                            new Through() {
                                @Override
                                void completed() {
                                    if (--running == 0) {
                                        end(null);
                                    }
                                }
                            }.subscribeTo(source);
                        }
                    }
                }.begin();
    }

    static <T> Publisher<List<T>> combine(List<Flow.Publisher<? extends T>> sources) {
        return sources.isEmpty() ? Publishers.empty() : subscriber -> new Combine<T>(subscriber, sources).begin();
    }

    @SuppressWarnings("unchecked") // each value comes from the publisher in its place
    static <A, B, R> Publisher<R> combine(
            Publisher<A> first,
            Flow.Publisher<? extends B> second,
            BiFunction<? super A, ? super B, ? extends R> combiner) {
        return Combining.<Object>combine(List.of(first, second))
                .map(both -> combiner.apply((A) both.get(0), (B) both.get(1)));
    }

    private static final class Combine<T> extends LoopProcessor<List<T>> {
        private final List<Flow.Publisher<? extends T>> sources;
        private final List<Source> inputs = new ArrayList<>();
        private int missing;
        private int running;
        private boolean allSubscribed;

        Combine(Subscriber<? super List<T>> subscriber, List<Flow.Publisher<? extends T>> sources) {
            super(subscriber);
            this.sources = sources;
            this.missing = sources.size();
            this.running = sources.size();
            sources.forEach(_ -> inputs.add(new Source()));
        }

        @Override
        void start() {
            for (int i = 0; i < sources.size(); i++) {
                inputs.get(i).subscribeTo(sources.get(i));
            }
            loop.execute(() -> {
                allSubscribed = true;
                inputs.forEach(Source::release);
            });
        }

        private final class Source extends Input<T> {
            private @Nullable T latest;

            /** Under bounded demand it is not asked again before the others are subscribed: that would use it up. */
            private boolean held;

            @Override
            void next(T value) {
                missing -= latest == null ? 1 : 0;
                latest = value;
                held = missing > 0 && !allSubscribed;
                if (missing == 0) {
                    push(inputs.stream()
                            .map(input -> Objects.requireNonNull(input.latest))
                            .toList());
                    inputs.forEach(Source::release);
                }
            }

            private void release() {
                if (held) {
                    held = false;
                    becomeHungry();
                }
            }

            @Override
            boolean wantsAnother() {
                return !held;
            }

            @Override
            void completed() {
                if (--running == 0 || latest == null) {
                    end(null);
                }
            }
        }
    }
}
