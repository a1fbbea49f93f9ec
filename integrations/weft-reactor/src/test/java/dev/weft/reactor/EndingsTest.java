package dev.weft.reactor;

import static dev.weft.Coroutines.*;
import static dev.weft.reactor.Reactor.*;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.reactive.Reactive;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** How subscriptions end, and what crosses the bridge beside the values. */
@Timeout(20)
class EndingsTest {
    private final List<Throwable> handled = new CopyOnWriteArrayList<>();
    private final CoroutineExceptionHandler handler = CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown));

    static Stream<Flux<Integer>> sources() {
        return Stream.of(
                asFlux(Flow.of(1, 2, 3)),
                asFlux(Flow.of(1, 2, 3).buffer()),
                flux(out -> List.of(1, 2, 3).forEach(out::send)),
                mono(() -> 1).flux().hide());
    }

    /** Blocks and waits, which an interrupt or a cancellation would end. */
    private static String work() {
        try {
            Thread.sleep(20);
            delay(1);
            return "undisturbed";
        } catch (InterruptedException | CancelledError disturbance) {
            return disturbance.toString();
        }
    }

    @ParameterizedTest
    @MethodSource("sources")
    void cancellingInsideOnNextDoesNotDisturbTheSubscriber(Flux<Integer> source) {
        assertThat(source.next().map(_ -> work()).block()).isEqualTo("undisturbed");
        assertThat(source.take(1).then(Mono.fromSupplier(EndingsTest::work)).block())
                .isEqualTo("undisturbed");
    }

    @ParameterizedTest
    @MethodSource("sources")
    void cancellingFromAnotherThreadDoesNotDisturbTheSubscriber(Flux<Integer> source) {
        var entered = new CompletableFuture<Boolean>();
        var disposed = new CompletableFuture<Boolean>();
        var outcome = new CompletableFuture<String>();
        Disposable subscription = source.subscribe(_ -> {
            entered.complete(true);
            disposed.join();
            outcome.complete(work());
        });
        entered.join();
        subscription.dispose();
        disposed.complete(true);
        assertThat(outcome.join()).isEqualTo("undisturbed");
    }

    @Test
    void flowThatIsCancelledBeforeItsFirstTurnCleansUpOnce() {
        runTest(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            var cleanups = new AtomicInteger();
            asFlux(Flow.consumeAsFlow(channel).onCompletion((_, _) -> cleanups.incrementAndGet()))
                    .subscribe()
                    .dispose();
            runCurrent();
            assertThat(channel.isClosedForSend()).isTrue();
            assertThat(cleanups).hasValue(1);
        });
    }

    @Test
    void fluxWhoseCollectorIsCancelledBeforeTheSubscriptionCleansUpOnceAndGetsNoRequest() {
        runTest(() -> {
            var trace = new ArrayList<Object>();
            Flux<Object> source = Flux.never().doOnRequest(trace::add).doFinally(signal -> trace.add(signal.name()));
            Job job = launch(() -> {
                launch(currentJob()::cancel);
                asFlow(source).buffer().collect();
            });
            job.join();
            asChannel(source, currentScope()).cancel();
            runCurrent();
            assertThat(trace).containsExactly("CANCEL", "CANCEL");
        });
    }

    @Test
    void timeoutAroundABlockingMonoIsAllThatIsReported() {
        Mono<Boolean> blocking = Mono.fromCallable(() -> new CountDownLatch(1).await(1, TimeUnit.MINUTES));
        for (Runnable reader : List.<Runnable>of(
                () -> Reactor.await(blocking),
                () -> Reactive.awaitFirst(blocking.onErrorMap(IllegalStateException::new)),
                () -> asFlow(blocking).buffer().collect())) {
            assertThatThrownBy(() -> runBlocking(handler, () -> withTimeout(Duration.ofMillis(50), reader::run)))
                    .isInstanceOf(TimedOutException.class);
        }
        assertThat(handled).isEmpty();
    }

    @Test
    void interruptFromReactorsSchedulerIsNotReportedEither() throws Exception {
        Scheduler scheduler = Schedulers.newSingle("blocking");
        var entered = new CountDownLatch(1);
        Mono<Boolean> blocking = Mono.fromCallable(() -> {
            entered.countDown();
            return new CountDownLatch(1).await(1, TimeUnit.MINUTES);
        });
        Job job = CoroutineScope.global().launch(handler, () -> Reactor.await(blocking.subscribeOn(scheduler)));
        entered.await();
        job.cancelAndJoin();
        scheduler.disposeGracefully().block();
        assertThat(handled).isEmpty();
    }

    @Test
    void interruptedExceptionThatNoCancellationCausedIsAFailure() {
        var failure = new InterruptedException();
        Flux<Integer> failing = Flux.just(1).concatWith(Flux.error(failure));
        runBlocking(handler, () -> asFlow(failing).first());
        assertThat(handled).containsExactly(failure);
    }

    @Test
    void reactiveWaitsPassTheContext() {
        Mono<String> user = Mono.deferContextual(view -> Mono.just(view.get("user")));
        runTest(() -> withContext(new ReactorContext(Context.of("user", "u1")), () -> {
            assertThat(List.of(
                            Reactive.awaitSingle(user),
                            Reactive.awaitFirst(user),
                            Reactive.awaitLast(user),
                            Reactive.asFlow(user).buffer(1).single(),
                            Reactive.asChannel(user, currentScope()).receive()))
                    .containsOnly("u1");
        }));
    }

    @Test
    void bufferSetsTheRequestSize() {
        runTest(() -> {
            var requests = new ArrayList<Long>();
            Flow<Integer> flow = asFlow(Flux.range(0, 5).doOnRequest(requests::add));
            assertThat(flow.buffer(1).toList()).containsExactly(0, 1, 2, 3, 4);
            assertThat(requests).containsExactly(1L, 1L, 1L, 1L, 1L);
        });
    }

    @Test
    void everyKindOfTaskPassesThroughTheScheduleHookOnce() {
        var trace = new ArrayList<String>();
        Schedulers.onScheduleHook("trace", task -> () -> {
            trace.add("hook");
            task.run();
        });
        try {
            runTest(() -> {
                Scheduler scheduler = asScheduler(Dispatchers.DEFAULT);
                Runnable task = () -> trace.add("task");
                scheduler.schedule(task);
                scheduler.schedule(task, 0, TimeUnit.MILLISECONDS);
                scheduler.createWorker().schedule(task, 1, TimeUnit.MILLISECONDS);
                scheduler.schedulePeriodically(task, 2, 100, TimeUnit.MILLISECONDS);
                delay(10);
                scheduler.dispose();
            });
        } finally {
            Schedulers.resetOnScheduleHook("trace");
        }
        assertThat(String.join(" ", trace)).isEqualTo("hook task hook task hook task hook task");
    }
}
