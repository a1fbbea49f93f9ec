package dev.weft.streams;

import static dev.weft.internal.util.Arguments.positiveNanos;

import dev.weft.TimedOutException;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.util.Durations;
import dev.weft.internal.util.RingQueue;
import java.time.Duration;
import java.util.concurrent.Flow.Subscriber;
import org.jspecify.annotations.Nullable;

/** The publishers that watch the clock. */
final class Timing {
    private Timing() {}

    /** A processor with one alarm. */
    private abstract static class Timed<T> extends LoopProcessor<T> {
        final ProcessorTimer alarm;

        Timed(Subscriber<? super T> subscriber, Environment environment) {
            super(subscriber);
            alarm = new ProcessorTimer(this, environment, this::ring);
        }

        abstract void ring();
    }

    static Publisher<Long> timer(Environment environment, long nanos) {
        return subscriber -> new Timed<Long>(subscriber, environment) {
            @Override
            void start() {
                loop.execute(() -> alarm.setIn(nanos));
            }

            @Override
            void ring() {
                push(0L);
                end(null);
            }
        }.begin();
    }

    /** Holds the latest value until the alarm rings or the source completes. */
    private abstract static class Holding<T> extends Timed<T> {
        private final Publisher<T> source;
        private @Nullable T pending;

        Holding(Subscriber<? super T> subscriber, Publisher<T> source) {
            super(subscriber, Environment.current());
            this.source = source;
        }

        abstract void onHeld();

        @Override
        final void start() {
            new Input<T>() {
                @Override
                boolean isGreedy() {
                    return true;
                }

                @Override
                void next(T value) {
                    pending = value;
                    onHeld();
                }

                @Override
                void completed() {
                    ring();
                    end(null);
                }
            }.subscribeTo(source);
        }

        @Override
        final void ring() {
            T value = pending;
            if (value != null) {
                pending = null;
                pushLatest(value);
            }
        }
    }

    static <T> Publisher<T> debounce(Publisher<T> source, long nanos) {
        return subscriber -> new Holding<T>(subscriber, source) {
            @Override
            void onHeld() {
                alarm.setIn(nanos);
            }
        }.begin();
    }

    static <T> Publisher<T> sample(Publisher<T> source, long period) {
        return subscriber -> new Holding<T>(subscriber, source) {
            private final long origin = alarm.clock().now();

            // The alarm is set only while a value waits, so a quiet source costs nothing.
            @Override
            void onHeld() {
                if (!alarm.isSet()) {
                    alarm.setIn(period - (alarm.clock().now() - origin) % period);
                }
            }
        }.begin();
    }

    static <T> Publisher<T> timeout(Publisher<T> source, Duration limit) {
        long nanos = positiveNanos(limit, "timeout");
        return subscriber -> new Timed<T>(subscriber, Environment.current()) {
            @Override
            void start() {
                loop.execute(() -> alarm.setIn(nanos));
                new Input<T>() {
                    @Override
                    void next(T value) {
                        push(value);
                        alarm.setIn(nanos);
                    }
                }.subscribeTo(source);
            }

            @Override
            void ring() {
                end(new TimedOutException("The publisher emitted nothing for " + Durations.format(limit)));
            }
        }.begin();
    }

    private record Delayed<T>(long due, T value) {}

    static <T> Publisher<T> delay(Publisher<T> source, long nanos) {
        return subscriber -> new Timed<T>(subscriber, Environment.current()) {
            private final RingQueue<Delayed<T>> waiting = new RingQueue<>();
            private final Input<T> input = new Input<T>() {
                @Override
                void next(T value) {
                    waiting.add(new Delayed<>(alarm.clock().deadlineAfter(nanos), value));
                    goOn();
                }

                @Override
                void completed() {
                    afterLastValue();
                }

                @Override
                void failed(Throwable failure) {
                    holdError(failure);
                    afterLastValue();
                }
            };

            private boolean sourceEnded;

            @Override
            void start() {
                input.subscribeTo(source);
            }

            @Override
            int valuesInHand() {
                return waiting.size();
            }

            private void afterLastValue() {
                sourceEnded = true;
                goOn();
            }

            @Override
            void ring() {
                while (!waiting.isEmpty()
                        && waiting.get(0).due() <= alarm.clock().now()) {
                    push(waiting.remove().value());
                }
                goOn();
            }

            private void goOn() {
                if (!waiting.isEmpty() && !alarm.isSet()) {
                    alarm.setAt(waiting.get(0).due());
                } else if (waiting.isEmpty() && sourceEnded) {
                    end(null);
                }
            }
        }.begin();
    }
}
