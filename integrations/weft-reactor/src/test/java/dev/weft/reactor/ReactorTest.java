package dev.weft.reactor;

import static dev.weft.Coroutines.*;
import static dev.weft.reactor.Reactor.*;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.util.context.Context;

@Timeout(20)
class ReactorTest {
    private static final CoroutineContext NONE = CoroutineContext.empty();

    /** The ways to run a body, which sends nothing, for a subscriber. */
    enum Builder {
        MONO,
        FLUX,
        FLOW;

        Flux<Object> of(CoroutineContext context, Action<?> body) {
            return switch (this) {
                case MONO ->
                    mono(context, () -> {
                                body.run();
                                return null;
                            })
                            .flux();
                case FLUX -> flux(context, _ -> body.run());
                case FLOW -> asFlux(Flow.flow(_ -> body.run()), context);
            };
        }
    }

    /** The ways for a coroutine to consume a mono. */
    enum Reader {
        AWAIT,
        FLOW,
        DEFERRED,
        CHANNEL;

        Object read(Mono<?> mono) {
            return coroutineScope(() -> switch (this) {
                case AWAIT -> Reactor.<Object>await(mono);
                case FLOW -> asFlow(mono).toList().getFirst();
                case DEFERRED -> asDeferred(mono, currentScope()).await();
                case CHANNEL -> asChannel(mono, currentScope()).receive();
            });
        }
    }

    private static Consumer<Throwable> same(Throwable expected) {
        return actual -> assertThat(actual).isSameAs(expected);
    }

    @Test
    void monoRunsOncePerSubscriber() {
        var runs = new AtomicInteger();
        Mono<Integer> counting = mono(runs::incrementAndGet);
        StepVerifier.create(counting).expectNext(1).verifyComplete();
        StepVerifier.create(counting).expectNext(2).verifyComplete();
        StepVerifier.create(mono(() -> null)).verifyComplete();
    }

    @Test
    void monoWithholdsItsValueIfAChildFails() {
        var failure = new IOException("child");
        StepVerifier.create(mono(() -> launch(() -> {
                    throw failure;
                })))
                .verifyErrorSatisfies(same(failure));
    }

    @ParameterizedTest
    @EnumSource
    void subscriberGetsTheOriginalFailureWithoutAsking(Builder builder) {
        for (Exception failure : List.of(new IOException("checked"), new IllegalStateException("unchecked"))) {
            Flux<Object> failing = builder.of(NONE, () -> {
                throw failure;
            });
            StepVerifier.create(failing, 0).verifyErrorSatisfies(same(failure));
        }
    }

    @ParameterizedTest
    @EnumSource
    void failureAfterCancellationGoesToTheHandler(Builder builder) {
        var failure = new IOException("cleanup");
        var started = new CompletableFuture<Boolean>();
        var handled = new CompletableFuture<Throwable>();
        Flux<Object> waiting = builder.of(CoroutineExceptionHandler.of((_, thrown) -> handled.complete(thrown)), () -> {
            try (AutoCloseable _ = () -> {
                throw failure;
            }) {
                started.complete(true);
                awaitCancellation();
            }
        });
        StepVerifier.create(waiting).then(started::join).thenCancel().verify();
        assertThat(handled.join()).isSameAs(failure);
    }

    @ParameterizedTest
    @EnumSource
    void coroutineThatIsCancelledFailsItsSubscriber(Builder builder) {
        Flux<Object> cancelled = builder.of(NONE, () -> {
            currentJob().cancel();
            ensureActive();
        });
        StepVerifier.create(cancelled).verifyError(CancellationException.class);
    }

    @ParameterizedTest
    @EnumSource
    void bodyStaysOffTheSubscribingThread(Builder builder) {
        var thread = new CompletableFuture<Thread>();
        Flux<Object> probe = builder.of(NONE, () -> thread.complete(Thread.currentThread()));
        StepVerifier.create(probe.subscribeOn(Schedulers.parallel())).verifyComplete();
        assertThat(thread.join().isVirtual()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void subscribersContextOverridesTheBuildersAndReachesAnInnerMono(Builder builder) {
        var seen = new CompletableFuture<String>();
        Mono<String> inner = Mono.deferContextual(view -> Mono.just(view.get("a") + " " + view.get("b")));
        var own = new ReactorContext(Context.of("a", "builder", "b", "builder"));
        Flux<Object> outer = builder.of(own, () -> seen.complete(Reactor.await(inner)));
        StepVerifier.create(outer.contextWrite(Context.of("b", "subscriber"))).verifyComplete();
        assertThat(seen.join()).isEqualTo("builder subscriber");
    }

    @Test
    void producersWaitForDemand() {
        runTest(() -> {
            var sent = new ArrayList<Integer>();
            Flux<Integer> built = flux(out -> {
                for (int i = 0; i < 9; i++) {
                    out.send(i);
                    sent.add(i);
                }
            });
            Flux<Integer> converted = asFlux(Flow.flow(out -> {
                for (int i = 0; i < 9; i++) {
                    out.emit(i);
                    sent.add(i);
                }
            }));
            for (Flux<Integer> numbers : List.of(built, converted)) {
                sent.clear();
                StepVerifier.create(numbers, 2)
                        .then(() -> runCurrent())
                        .expectNext(0, 1)
                        .then(() -> assertThat(sent).containsExactly(0, 1))
                        .thenRequest(1)
                        .then(() -> runCurrent())
                        .expectNext(2)
                        .thenCancel()
                        .verify();
                runCurrent();
                assertThat(sent).containsExactly(0, 1, 2);
            }
        });
    }

    @Test
    void nullFailsAFlux() {
        StepVerifier.create(flux(out -> out.send(null))).verifyError(NullPointerException.class);
        StepVerifier.create(asFlux(Flow.flow(out -> out.emit(null)))).verifyError(NullPointerException.class);
    }

    @Test
    void channelBecomesAFlux() {
        Channel<Integer> channel = Channel.unlimited();
        List.of(1, 2).forEach(channel::trySend);
        channel.close();
        StepVerifier.create(asFlux(channel)).expectNext(1, 2).verifyComplete();
    }

    @Test
    void monoEndsAsItsJobDoes() {
        var failure = new IOException("job");
        CompletableDeferred<String> done = CompletableDeferred.create();
        CompletableDeferred<String> failed = CompletableDeferred.create();
        CompletableDeferred<String> cancelled = CompletableDeferred.create();
        StepVerifier.create(asMono(done)).thenCancel().verify();
        StepVerifier.create(asMono(done))
                .then(() -> done.complete("v"))
                .expectNext("v")
                .verifyComplete();
        StepVerifier.create(asMono((Job) done)).verifyComplete();
        failed.completeExceptionally(failure);
        cancelled.cancel();
        for (Publisher<?> mono : List.of(asMono(failed), asMono((Job) failed))) {
            StepVerifier.create(mono).verifyErrorSatisfies(same(failure));
        }
        for (Publisher<?> mono : List.of(asMono(cancelled), asMono((Job) cancelled))) {
            StepVerifier.create(mono).verifyError(CancellationException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void readerPassesItsContextAndGetsValueOrFailure(Reader reader) {
        var failure = new IllegalStateException("mono");
        runTest(() -> withContext(new ReactorContext(Context.of("user", "u1")), () -> {
            assertThat(reader.read(Mono.deferContextual(view -> Mono.just(view.get("user")))))
                    .isEqualTo("u1");
            assertThatThrownBy(() -> reader.read(Mono.error(failure))).isSameAs(failure);
        }));
    }

    @ParameterizedTest
    @EnumSource
    void cancellingAReaderUnsubscribes(Reader reader) {
        runTest(() -> {
            TestPublisher<String> source = TestPublisher.create();
            Job job = launch(() -> reader.read(source.mono()));
            runCurrent();
            source.assertSubscribers(1);
            job.cancelAndJoin();
            source.assertCancelled();
        });
    }

    @Test
    void emptyMonoIsAwaitedAsNull() {
        assertThat(Reactor.<String>await(Mono.empty())).isNull();
    }

    @Test
    void slowCollectorHoldsAFluxBack() {
        runTest(() -> {
            var made = new AtomicInteger();
            Flux<Integer> numbers = Flux.range(0, 10_000).doOnNext(_ -> made.incrementAndGet());
            Job job = launch(() -> asFlow(numbers).collect(_ -> delay(1000)));
            delay(2500);
            assertThat(made).hasValue(64);
            job.cancel();
        });
    }

    @Test
    void collectorStaysOffThePublishersThread() {
        Flow<Integer> numbers = asFlow(Flux.range(0, 500).publishOn(Schedulers.parallel()));
        StepVerifier.create(asFlux(numbers.filter(_ -> !Schedulers.isInNonBlockingThread())))
                .expectNextSequence(Flux.range(0, 500).collectList().block())
                .verifyComplete();
    }
}
