package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Races on real threads. In every round, signals must not overlap, outrun the demand or follow the end. */
@SuppressWarnings("ThreadPriorityCheck") // yielding only varies the interleaving
@Tag("deep")
class StreamsStressTest {
    private static final Duration LENGTH = Duration.ofMillis(Boolean.getBoolean("weft.stress") ? 15_000 : 500);
    private static final int COUNT = 200;

    @AutoClose("shutdownNow")
    private final ExecutorService pool = Executors.newCachedThreadPool();

    enum Demand {
        UNBOUNDED,
        FROM_CALLBACK,
        FROM_ANOTHER_THREAD
    }

    @ParameterizedTest
    @EnumSource
    void aPublishSubjectGivesEveryoneTheSameOrder(Demand demand) throws Exception {
        repeat(() -> {
            Subject<Integer> subject = Publishers.publishSubject();
            Witness<Integer> early = watch(subject, demand);
            var late = new Witness<Integer>(demand);
            Witness<Integer> leaving = watch(subject, demand);
            race(() -> emit(subject, 0), () -> emit(subject, COUNT), early::ask, leaving::cancel, () -> {
                subject.subscribe(late);
                late.ask();
            });
            subject.complete();
            List<Integer> all = early.awaitValues();
            assertBothRuns(all);
            List<Integer> tail = late.awaitValues();
            assertThat(tail).isEqualTo(all.subList(all.size() - tail.size(), all.size()));
            assertThat(leaving.values())
                    .isEqualTo(all.subList(0, leaving.values().size()));
            assertThat(subject.hasSubscribers()).isFalse();
        });
    }

    @ParameterizedTest
    @EnumSource
    void aBehaviorSubjectEndsOnItsLatestValue(Demand demand) throws Exception {
        repeat(() -> {
            BehaviorSubject<Integer> subject = Publishers.behaviorSubject(-1);
            var late = new Witness<Integer>(demand);
            race(() -> emitAndComplete(subject, 0), () -> {
                subject.subscribe(late);
                late.ask();
            });
            List<Integer> values = late.awaitValues();
            assertThat(values).isSorted().doesNotHaveDuplicates().endsWith(COUNT - 1);
            if (demand != Demand.FROM_ANOTHER_THREAD) {
                assertThat(values).hasSize(COUNT - values.getFirst());
            }
        });
    }

    @Test
    void aBadRequestIsAnsweredAfterOnSubscribeHasReturned() {
        var witness = new Witness<Integer>(Demand.UNBOUNDED) {
            @Override
            void request(long count) {
                super.request(0);
            }
        };
        Publishers.range(0, COUNT).subscribe(witness);
        assertThat(witness.faults).singleElement().asString().contains("at least 1");
    }

    @Test
    void aValueThatRacesTheEndIsDeliveredOrRefused() throws Exception {
        repeat(() -> {
            Subject<Integer> subject = Publishers.publishSubject();
            Witness<Integer> witness = watch(subject, Demand.UNBOUNDED);
            var accepted = new ArrayList<Integer>();
            var endings = new ConcurrentLinkedQueue<Boolean>();
            Runnable complete = () -> endings.add(subject.complete());
            Runnable emit = () -> {
                try {
                    for (int i = 0; i < COUNT; i++) {
                        subject.setValue(i);
                        accepted.add(i);
                    }
                } catch (IllegalStateException refused) {
                    assertThat(refused).hasMessageContaining("takes no more values");
                }
            };
            race(emit, complete, complete);
            assertThat(witness.awaitValues()).isEqualTo(accepted);
            assertThat(endings).containsExactlyInAnyOrder(true, false);
        });
    }

    @ParameterizedTest
    @EnumSource
    void mergeAndObserveOnDeliverEachValueOnceAndInOrder(Demand demand) throws Exception {
        repeat(() -> {
            Subject<Integer> left = Publishers.publishSubject();
            Subject<Integer> right = Publishers.publishSubject();
            Witness<Integer> merged = watch(left.merge(right), demand);
            Witness<Integer> moved = watch(left.observeOn(pool), demand);
            race(() -> emitAndComplete(left, 0), () -> emitAndComplete(right, COUNT), merged::ask, moved::ask);
            assertBothRuns(merged.awaitValues());
            assertThat(moved.awaitValues()).isEqualTo(run(0));
        });
    }

    @ParameterizedTest
    @EnumSource
    void combineEmitsOncePerUpdate(Demand demand) throws Exception {
        repeat(() -> {
            Subject<Integer> left = Publishers.publishSubject();
            Subject<Integer> right = Publishers.publishSubject();
            Witness<Integer> sums = watch(left.combine(right, Integer::sum), demand);
            race(() -> emitAndComplete(left, 0), () -> emitAndComplete(right, 0), sums::ask);
            List<Integer> values = sums.awaitValues();
            assertThat(values)
                    .isEqualTo(IntStream.rangeClosed(values.getFirst(), 2 * (COUNT - 1))
                            .boxed()
                            .toList());
        });
    }

    @ParameterizedTest
    @EnumSource
    void switchMapNeverGoesBackAndKeepsAllOfTheLastInner(Demand demand) throws Exception {
        repeat(() -> {
            Subject<Integer> outer = Publishers.publishSubject();
            Subject<Integer> first = Publishers.publishSubject();
            Publisher<Integer> last = Publishers.range(COUNT, 2 * COUNT).subscribeOn(pool);
            Witness<Integer> witness = watch(outer.switchMap(key -> key == 0 ? first : last), demand);
            outer.setValue(0);
            race(() -> emitAndComplete(first, 0), witness::ask, () -> {
                outer.setValue(1);
                outer.complete();
            });
            List<Integer> values = witness.awaitValues();
            assertThat(values)
                    .isEqualTo(Stream.concat(run(0).stream().limit(values.size() - COUNT), run(COUNT).stream())
                            .toList());
        });
    }

    @ParameterizedTest
    @EnumSource
    void cancellingReachesEverySource(Demand demand) throws Exception {
        repeat(() -> {
            Subject<Integer> outer = Publishers.publishSubject();
            Subject<Integer> inner = Publishers.publishSubject();
            Publisher<Integer> chain = outer.switchMap(_ -> inner).merge(inner).combine(outer, Integer::sum);
            Witness<Integer> witness = watch(chain, demand);
            race(() -> emit(outer, 0), () -> emit(inner, 0), witness::ask, witness::cancel);
            assertThat(outer.hasSubscribers()).isFalse();
            assertThat(inner.hasSubscribers()).isFalse();
            assertThat(witness.faults).isEmpty();
        });
    }

    private interface Round {
        void play() throws Exception;
    }

    private static void repeat(Round round) throws Exception {
        long start = System.nanoTime();
        do {
            round.play();
        } while (System.nanoTime() - start < LENGTH.toNanos());
    }

    private void race(Runnable... racers) throws Exception {
        var ready = new CountDownLatch(racers.length);
        var running = Stream.of(racers)
                .map(racer -> pool.submit(() -> {
                    ready.countDown();
                    ready.await();
                    racer.run();
                    return null;
                }))
                .toList();
        for (var racer : running) {
            racer.get();
        }
    }

    private static <T> Witness<T> watch(Publisher<T> publisher, Demand demand) {
        var witness = new Witness<T>(demand);
        publisher.subscribe(witness);
        return witness;
    }

    private static List<Integer> run(int start) {
        return IntStream.range(start, start + COUNT).boxed().toList();
    }

    private static void emit(Subject<Integer> subject, int start) {
        run(start).forEach(subject::setValue);
    }

    private static void emitAndComplete(Subject<Integer> subject, int start) {
        emit(subject, start);
        subject.complete();
    }

    private static void assertBothRuns(List<Integer> values) {
        assertThat(values.stream().filter(value -> value < COUNT).toList()).isEqualTo(run(0));
        assertThat(values.stream().filter(value -> value >= COUNT).toList()).isEqualTo(run(COUNT));
    }

    private static class Witness<T> implements Flow.Subscriber<T> {
        private final Demand demand;
        private final List<T> values = new ArrayList<>();
        final ConcurrentLinkedQueue<String> faults = new ConcurrentLinkedQueue<>();
        private final AtomicBoolean inSignal = new AtomicBoolean();
        private final AtomicLong outstanding = new AtomicLong();
        private final CompletableFuture<Void> end = new CompletableFuture<>();
        private volatile Flow.Subscription subscription;

        Witness(Demand demand) {
            this.demand = demand;
        }

        @Override
        public void onSubscribe(Flow.Subscription offered) {
            subscription = offered;
            signal(() -> request(demand == Demand.UNBOUNDED ? Long.MAX_VALUE : 1));
        }

        @Override
        public void onNext(T value) {
            signal(() -> {
                values.add(value);
                if (outstanding.decrementAndGet() < 0) {
                    faults.add(value + " was not requested");
                }
                if (values.size() % 67 == 1) {
                    Thread.yield(); // lets the others find the loop busy, even on one core
                }
                if (demand == Demand.FROM_CALLBACK) {
                    request(1);
                }
            });
        }

        @Override
        public void onError(Throwable failure) {
            faults.add("failed with " + failure);
            signal(() -> end.completeExceptionally(failure));
        }

        @Override
        public void onComplete() {
            signal(() -> end.complete(null));
        }

        private void signal(Runnable body) {
            if (inSignal.getAndSet(true)) {
                faults.add("signals overlap");
            }
            if (end.isDone()) {
                faults.add("a signal after the end");
            }
            body.run();
            inSignal.set(false);
        }

        void request(long count) {
            outstanding.addAndGet(count);
            subscription.request(count);
        }

        /** Requests, one at a time, as many values as any round emits. */
        void ask() {
            for (int i = 0; demand == Demand.FROM_ANOTHER_THREAD && i < 2 * COUNT; i++) {
                request(1);
            }
        }

        void cancel() {
            subscription.cancel();
        }

        List<T> values() {
            assertThat(faults).isEmpty();
            return values;
        }

        List<T> awaitValues() throws Exception {
            end.get(20, TimeUnit.SECONDS);
            return values();
        }
    }
}
