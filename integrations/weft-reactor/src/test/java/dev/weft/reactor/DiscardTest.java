package dev.weft.reactor;

import static dev.weft.Coroutines.*;
import static dev.weft.reactor.Reactor.*;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.channel.ReceiveChannel;
import dev.weft.flow.Flow;
import dev.weft.reactive.Reactive;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.util.context.Context;

@Timeout(30)
class DiscardTest {
    private final AtomicInteger made = new AtomicInteger();
    private final Queue<Integer> delivered = new ConcurrentLinkedQueue<>();
    private final Queue<Integer> discarded = new ConcurrentLinkedQueue<>();
    private final Flux<Integer> numbers = Flux.range(0, 200).map(_ -> made.getAndIncrement());

    /** The ways to use one value of many. */
    enum Reader {
        FIRST(flux -> asFlow(flux).first()),
        BUFFER(flux -> asFlow(flux).buffer(10).first()),
        UNLIMITED(flux -> asFlow(flux).buffer(Integer.MAX_VALUE).first()),
        CONFLATE(flux -> asFlow(flux).conflate().first()),
        DROP_LATEST(flux -> asFlow(flux).buffer(3, Overflow.DROP_LATEST).first()),
        FLOW_ON(flux -> asFlow(flux).flowOn(Dispatchers.IO).buffer(5).first()),
        PRODUCE_IN(flux -> coroutineScope(() -> first(asFlow(flux).produceIn(currentScope())))),
        CHANNEL(flux -> coroutineScope(() -> first(asChannel(flux, currentScope())))),
        REACTIVE_FLOW(flux -> Reactive.asFlow(flux).first()),
        AWAIT_LAST(Reactive::awaitLast);

        @SuppressWarnings("ImmutableEnumChecker")
        final Function<Flux<Integer>, Integer> read;

        Reader(Function<Flux<Integer>, Integer> read) {
            this.read = read;
        }

        private static Integer first(ReceiveChannel<Integer> channel) {
            try {
                return channel.receive();
            } finally {
                channel.cancel();
            }
        }
    }

    private <T> Flux<T> hooked(Flux<T> flux) {
        return flux.doOnDiscard(Integer.class, discarded::add);
    }

    private void assertEachValueEndedOnce() {
        assertThat(Stream.concat(delivered.stream(), discarded.stream()).sorted())
                .isEqualTo(IntStream.range(0, made.getAndSet(0)).boxed().toList());
        delivered.clear();
        discarded.clear();
    }

    @ParameterizedTest
    @EnumSource
    void unusedValuesGoToTheHookThatEndsThePublishersChain(Reader reader) {
        for (var context : List.of(new CoroutineName("plain"), new ReactorContext(Context.of("key", 1)))) {
            exploreSchedules(
                    10,
                    () -> withContext(context, () -> {
                        delivered.add(reader.read.apply(hooked(numbers)));
                        assertThat(discarded).isNotEmpty();
                        assertEachValueEndedOnce();
                    }));
        }
    }

    @ParameterizedTest
    @EnumSource
    void unusedValuesGoToTheHookOfTheCollectorsSubscriberOnRealThreads(Reader reader) {
        for (int round = 0; round < 30; round++) {
            delivered.add(hooked(mono(() -> reader.read.apply(numbers)).flux()).blockLast());
            assertEachValueEndedOnce();
        }
    }

    @Test
    void cancellingACollectorAtAnyStepLosesNoValue() {
        Flow<Integer> source = asFlow(hooked(numbers.concatWith(Flux.never())));
        for (Flow<Integer> flow : List.of(source, source.buffer(2), source.conflate(), source.flowOn(Dispatchers.IO))) {
            exploreSchedules(30, () -> {
                Job job = launch(() -> flow.collect(value -> {
                    delivered.add(value);
                    yieldNow();
                }));
                yieldNow();
                yieldNow();
                job.cancelAndJoin();
                assertEachValueEndedOnce();
            });
        }
    }

    @Test
    void valueThatComesAfterTheCancellationIsDiscarded() {
        runTest(() -> {
            TestPublisher<Integer> late = TestPublisher.createNoncompliant(TestPublisher.Violation.DEFER_CANCELLATION);
            Job job = launch(() -> asFlow(hooked(late.flux())).collect(delivered::add));
            runCurrent();
            late.next(1);
            job.cancelAndJoin();
            late.next(2);
            assertThat(delivered).isEmpty();
            assertThat(discarded).containsExactly(1, 2);
        });
    }

    @Test
    void waitThatThrowsDiscardsWhatItHeld() {
        runTest(() -> {
            assertThatThrownBy(() -> Reactive.awaitSingle(hooked(numbers)))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThat(made).hasValue(2);
            assertEachValueEndedOnce();

            Mono<Integer> unfinished = Mono.fromDirect(hooked(Flux.just(7).concatWith(Flux.never())));
            Job awaiting = launch(() -> Reactor.await(unfinished));
            Job deferred = asDeferred(unfinished, currentScope());
            runCurrent();
            awaiting.cancelAndJoin();
            deferred.cancelAndJoin();
            assertThat(discarded).containsExactly(7, 7);
        });
    }

    @Test
    void valueThatWaitsForDemandIsDiscardedOnCancellation() {
        runTest(() -> {
            Channel<Integer> channel = Channel.unlimited();
            channel.trySend(4);
            for (Flux<Integer> source : List.of(
                    asFlux(Flow.of(1)),
                    mono(() -> 2).flux(),
                    Reactor.<Integer>flux(out -> out.send(3)),
                    asFlux(channel))) {
                StepVerifier.create(hooked(source), 0)
                        .then(() -> runCurrent())
                        .thenCancel()
                        .verify();
                runCurrent();
            }
            assertThat(discarded).containsExactly(1, 2, 3, 4);
        });
    }

    @Test
    void eachValueOfTrySendIsDeliveredOrDiscarded() {
        Flux<Integer> burst = Reactor.flux(out -> {
            while (made.get() < 100 && out.trySend(made.get())) {
                made.incrementAndGet();
            }
        });
        assertThat(burst.collectList().block())
                .isEqualTo(IntStream.range(0, 100).boxed().toList());
        made.set(0);
        runTest(() -> {
            hooked(burst.takeUntil(value -> value == 2)).subscribe(delivered::add);
            runCurrent();
            assertThat(discarded).hasSize(97);
            assertEachValueEndedOnce();
        });
    }

    @Test
    void resultOfAMonoThatIsCancelledOrFailsIsDiscarded() {
        runTest(() -> {
            Disposable subscription = hooked(mono(() -> {
                                nonCancellable(() -> delay(10));
                                return 1;
                            })
                            .flux())
                    .subscribe(delivered::add);
            runCurrent();
            subscription.dispose();
            delay(20);
            Mono<Integer> failing = mono(() -> {
                launch(() -> {
                    throw new IllegalStateException("child");
                });
                return 2;
            });
            hooked(failing.flux()).onErrorComplete().subscribe(delivered::add);
            runCurrent();
            assertThat(delivered).isEmpty();
            assertThat(discarded).containsExactly(1, 2);
        });
    }

    @Test
    void cancellingFromAnotherThreadLosesNoValueOfABodyOrARoundTrip() {
        Flux<Integer> endless = Flux.generate(sink -> sink.next(made.getAndIncrement()));
        for (int round = 0; round < 200; round++) {
            boolean built = round % 2 == 0;
            var running = CompletableDeferred.<Job>create();
            Flux<Integer> source = built
                    ? flux(out -> {
                        running.complete(root(currentJob()));
                        while (true) {
                            out.send(made.getAndIncrement());
                        }
                    })
                    : asFlux(asFlow(endless).onEach(_ -> running.complete(root(currentJob()))));
            Disposable subscription = hooked(source).subscribe(delivered::add);
            Job coroutine = running.await();
            subscription.dispose();
            coroutine.join();
            assertEachValueEndedOnce();
        }
    }

    private static Job root(Job job) {
        return job.parent() == null ? job : root(job.parent());
    }
}
