package dev.weft.flow;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.cancelSomewhere;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.exploreCancellations;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.weft.Dispatchers;
import dev.weft.Retry;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.channel.ReceiveChannel;
import dev.weft.sync.Mutex;
import dev.weft.sync.RateLimiter;
import dev.weft.sync.ReadWriteMutex;
import dev.weft.sync.Semaphore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Operators, channels and locks leave nothing behind, at whichever of their waits the cancellation comes. */
class CancelledAtEveryWaitTest {
    private static final Duration BRIEF = ofMillis(15);

    private static Named<Function<Flow<Integer>, Flow<?>>> operator(String name, Function<Flow<Integer>, Flow<?>> op) {
        return named(name, op);
    }

    private static int slowly(int value) {
        delay(15);
        return value;
    }

    static Stream<Named<Function<Flow<Integer>, Flow<?>>>> operators() {
        return Stream.of(
                operator("take", flow -> flow.take(2)),
                operator("buffer", flow -> flow.buffer(1)),
                operator("conflate", Flow::conflate),
                operator("flowOn", flow -> flow.flowOn(Dispatchers.serial("upstream"))),
                operator("mapConcurrent", flow -> flow.mapConcurrent(2, n -> slowly(n))),
                operator("mapConcurrentUnordered", flow -> flow.mapConcurrentUnordered(2, n -> slowly(n))),
                operator("mapConcurrentBy", flow -> flow.mapConcurrentBy(2, n -> n % 2, n -> slowly(n))),
                operator("mapLatest", flow -> flow.mapLatest(n -> slowly(n))),
                operator("flatMapConcat", flow -> flow.take(2).flatMapConcat(_ -> flow)),
                operator("flatMapMerge", flow -> flow.take(2).flatMapMerge(_ -> flow)),
                operator("flatMapLatest", flow -> flow.flatMapLatest(_ -> flow)),
                operator("concat", flow -> flow.concat(flow)),
                operator("merge", flow -> flow.merge(flow)),
                operator("zip", flow -> flow.zip(flow.drop(1), Integer::sum)),
                operator("combine", flow -> flow.combine(flow, Integer::sum)),
                operator("withLatestFrom", flow -> flow.withLatestFrom(flow, Integer::sum)),
                operator("takeUntil", flow -> flow.takeUntil(flow.drop(1))),
                operator("debounce", flow -> flow.debounce(ofMillis(5))),
                operator("sample", flow -> flow.sample(BRIEF)),
                operator("throttleLatest", flow -> flow.throttleLatest(BRIEF)),
                operator("chunked", flow -> flow.chunked(2, BRIEF)),
                operator("timeout", flow -> flow.timeout(ofMillis(5)).catchError((_, out) -> out.emitAll(flow))),
                operator(
                        "retry",
                        flow -> flow.concat(Flow.flow(_ -> {
                                    throw new IOException("broken");
                                }))
                                .retry(Retry.times(1).backoff(BRIEF, BRIEF))
                                .catchError((_, _) -> {})),
                operator(
                        "channelFlow", flow -> Flow.<Integer>channelFlow(out -> launch(() -> flow.collect(out::send)))),
                operator(
                        "produceIn",
                        flow -> Flow.<Integer>flow(out -> coroutineScope(
                                () -> flow.produceIn(currentScope()).consumeEach(out::emit)))),
                operator("a publisher and back", flow -> Flow.fromPublisher(flow.asPublisher())));
    }

    @ParameterizedTest
    @MethodSource("operators")
    void everySourceThatWasOpenedIsClosedAndNothingRunsOn(Function<Flow<Integer>, Flow<?>> operator) {
        var cancellations = new AtomicInteger();
        exploreCancellations(() -> {
            var open = new AtomicInteger();
            Flow<Integer> source = Flow.using(
                    open::incrementAndGet, _ -> Flow.range(0, 3).onEach(_ -> delay(10)), _ -> open.decrementAndGet());

            boolean cancelled = cancelSomewhere(() -> operator.apply(source).collect(_ -> delay(4)));
            Duration end = currentTime();
            advanceUntilIdle();

            cancellations.addAndGet(cancelled ? 1 : 0);
            assertThat(open).hasValue(0);
            assertThat(currentTime()).isEqualTo(end);
        });
        assertThat(cancellations).hasValueGreaterThan(5);
    }

    static Stream<Named<ThrowingConsumer<Exchange, RuntimeException>>> receivers() {
        return Stream.of(
                named("receive", it -> it.received.add(it.channel.receive())),
                named("select", it -> select(onReceive(it.channel, it.received::add), onTimeout(BRIEF, () -> false))),
                named("a timeout", it -> withTimeoutOrNull(BRIEF, () -> it.received.add(it.channel.receive()))),
                named("a race", it -> race(() -> it.received.add(it.channel.receive()), () -> slowly(0))),
                named(
                        "receiveAsFlow",
                        it -> Flow.receiveAsFlow(it.channel).take(1).collect(it.received::add)),
                named(
                        "takeUntil",
                        it -> Flow.receiveAsFlow(it.channel)
                                .takeUntil(Flow.interval(BRIEF))
                                .collect(it.received::add)));
    }

    record Exchange(ReceiveChannel<Integer> channel, List<Integer> received) {}

    @ParameterizedTest
    @MethodSource("receivers")
    void eachElementIsReceivedOrUndeliveredOnce(ThrowingConsumer<Exchange, RuntimeException> receiver) {
        for (int capacity = 0; capacity < 2; capacity++) {
            boolean buffered = capacity > 0;
            exploreCancellations(() -> {
                List<Integer> offered = new ArrayList<>();
                List<Integer> accounted = new ArrayList<>();
                Channel<Integer> channel = buffered
                        ? Channel.buffered(1, Overflow.SUSPEND, accounted::add)
                        : Channel.rendezvous(accounted::add);
                cancelSomewhere(() -> {
                    var sender = launch(() -> {
                        for (int i = 0; i < 4; i++) {
                            offered.add(i);
                            channel.send(i);
                            delay(i * 3L);
                        }
                    });
                    for (int i = 0; i < 3; i++) {
                        receiver.accept(new Exchange(channel, accounted));
                    }
                    sender.cancel();
                });
                channel.cancel();

                assertThat(accounted).containsExactlyInAnyOrderElementsOf(offered);
            });
        }
    }

    @Test
    void everyLockIsFreeAgain() {
        exploreCancellations(() -> {
            var mutex = new Mutex();
            var permits = new Semaphore(2);
            var lock = new ReadWriteMutex();
            cancelSomewhere(() -> {
                for (int i = 0; i < 3; i++) {
                    launch(() -> permits.withPermit(() -> mutex.withLock(() -> delay(1))));
                    launch(() -> lock.withReadLock(() -> nonCancellable(() -> delay(1))));
                    launch(() -> lock.withWriteLock(() -> delay(1)));
                }
            });

            assertThat(List.of(mutex.tryLock(), lock.tryLockWrite(), permits.availablePermits() == 2))
                    .containsOnly(true);
        });
    }

    @Test
    void retriesWithinARateLimitStopAtOnceAndEndEachAttempt() {
        exploreCancellations(() -> {
            var limiter = RateLimiter.of(2, Duration.ofSeconds(1));
            var open = new AtomicInteger();
            var attempts = new AtomicInteger();
            boolean cancelled = cancelSomewhere(() -> retry(Retry.times(3).backoff(BRIEF, BRIEF), () -> {
                limiter.acquire();
                open.incrementAndGet();
                try {
                    withTimeout(BRIEF, () -> delay(attempts.incrementAndGet() < 3 ? 100 : 1));
                } finally {
                    open.decrementAndGet();
                }
            }));
            Duration end = currentTime();
            advanceUntilIdle();

            assertThat(open).hasValue(0);
            assertThat(cancelled || attempts.get() == 3).isTrue();
            assertThat(currentTime()).isEqualTo(end);
        });
    }

    @Test
    void aHotFlowForgetsItsCollectors() {
        exploreCancellations(() -> {
            MutableSharedFlow<Integer> events = MutableSharedFlow.create();
            MutableStateFlow<Integer> state = MutableStateFlow.of(0);
            cancelSomewhere(() -> {
                launch(() -> events.take(2).collect(state::setValue));
                launch(() -> state.first(n -> n == 2));
                delay(1);
                events.emit(1);
                events.emit(2);
            });

            assertThat(events.subscriptionCount().value()).isZero();
            assertThat(state.subscriptionCount().value()).isZero();
            assertThat(events.tryEmit(3)).isTrue();
        });
    }
}
