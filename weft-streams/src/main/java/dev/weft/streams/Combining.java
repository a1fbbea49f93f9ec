package dev.weft.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.Flow.Subscriber;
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

    static Publisher<Values> combineAny(List<Flow.Publisher<?>> sources) {
        return Combining.<Object>combine(sources).map(Values::new);
    }

    /** The latest values of publishers of different types. */
    record Values(List<Object> latest) {
        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // each comes from the publisher in its place
        <T> T get(int index) {
            return (T) latest.get(index);
        }
    }

    static <T> Publisher<T> takeUntil(Publisher<T> source, Flow.Publisher<?> signal) {
        return subscriber -> new LoopProcessor<T>(subscriber) {
            @Override
            void start() {
                new Input<Object>() {
                    @Override
                    boolean isGreedy() {
                        return true;
                    }

                    @Override
                    void next(Object value) {
                        end(null);
                    }

                    @Override
                    void completed() {}
                }.subscribeTo(signal);
                new Through().subscribeTo(source);
            }
        }.begin();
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
