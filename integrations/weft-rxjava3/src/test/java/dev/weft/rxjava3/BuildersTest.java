package dev.weft.rxjava3;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.observers.TestObserver;
import io.reactivex.rxjava3.schedulers.Schedulers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class BuildersTest {
    private final List<Object> log = new ArrayList<>();

    /** Subscribes to the body through each of the five builders. */
    private static List<TestObserver<?>> observeAll(CoroutineContext context, Action<?> body) {
        return List.of(
                Rx.completable(context, body).test(),
                Rx.single(context, () -> {
                            body.run();
                            return 1;
                        })
                        .test(),
                Rx.maybe(context, () -> {
                            body.run();
                            return 1;
                        })
                        .test(),
                Rx.observable(context, _ -> body.run()).test(),
                Rx.flowable(context, _ -> body.run()).toObservable().test());
    }

    @Test
    void eachSubscriptionRunsTheBodyAnew() {
        runTest(() -> {
            var runs = new AtomicLong();
            var source = Rx.single(runs::incrementAndGet);
            runCurrent();
            assertThat(runs).hasValue(0);
            var twice = source.repeat(2).test();
            var empty = Rx.maybe(() -> null).test();
            var many = Rx.<Integer>observable(out -> {
                        out.send(1);
                        out.send(2);
                    })
                    .test();
            var converted = Rx.asObservable(Flow.of(3, 4)).test();
            runCurrent();
            twice.assertResult(1L, 2L);
            empty.assertResult();
            many.assertResult(1, 2);
            converted.assertResult(3, 4);
        });
    }

    @Test
    void theEndWaitsForChildren() {
        runTest(() -> {
            var observers = observeAll(CoroutineContext.empty(), () -> launch(() -> delay(100)));
            delay(99);
            observers.forEach(TestObserver::assertEmpty);
            delay(2);
            observers.forEach(TestObserver::assertComplete);
        });
    }

    @Test
    void theObserverGetsTheOriginalFailure() {
        for (Exception failure : List.of(new IOException("checked"), new IllegalStateException("unchecked"))) {
            runTest(() -> {
                Action<Exception> fail = () -> {
                    throw failure;
                };
                var direct = observeAll(CoroutineContext.empty(), fail);
                var ofChild = observeAll(CoroutineContext.empty(), () -> launch(fail));
                runCurrent();
                direct.forEach(observer -> observer.assertNoValues().assertError(failure));
                ofChild.forEach(observer -> observer.assertNoValues().assertError(failure));
            });
        }
    }

    @Test
    void disposingCancelsTheBodyAndALateFailureGoesToTheHandler() {
        runTest(() -> {
            var late = new IOException("cleanup");
            var observers = observeAll(CoroutineExceptionHandler.of((_, failure) -> log.add(failure)), () -> {
                try {
                    awaitCancellation();
                } finally {
                    fail(late);
                }
            });
            runCurrent();
            observers.forEach(TestObserver::dispose);
            runCurrent();
            observers.forEach(TestObserver::assertEmpty);
            assertThat(log).hasSize(5).containsOnly(late);
        });
    }

    private static void fail(Exception failure) throws Exception {
        throw failure;
    }

    @Test
    void nullIsAFailure() {
        runTest(() -> {
            var observers = List.of(
                    Rx.single(() -> null).test(),
                    Rx.observable(out -> out.send(null)).test(),
                    Rx.asObservable(Flow.flow(out -> out.emit(null))).test());
            runCurrent();
            observers.forEach(observer -> observer.assertFailure(NullPointerException.class));
        });
    }

    @Test
    void observerGetsEveryValueOfTrySend() {
        Observable<Integer> burst = Rx.observable(out -> {
            for (int i = 0; i < 100; i++) {
                out.trySend(i);
            }
        });
        assertThat(burst.toList().blockingGet())
                .isEqualTo(Observable.range(0, 100).toList().blockingGet());
    }

    @Test
    void sendWaitsForDemand() {
        runTest(() -> {
            var subscriber = Rx.<Integer>flowable(out -> {
                        try {
                            for (int i = 0; i < 10; i++) {
                                out.send(i);
                                log.add(i);
                            }
                        } finally {
                            log.add("stopped");
                        }
                    })
                    .test(0);
            runCurrent();
            subscriber.assertEmpty().request(2);
            runCurrent();
            subscriber.assertValuesOnly(0, 1).cancel();
            runCurrent();
            assertThat(log).containsExactly(0, 1, "stopped");
        });
    }

    @Test
    void aRequestBelowOneIsSignalled() {
        runTest(() -> {
            var subscriber = Rx.asFlowable(Flow.of(1)).test(0);
            subscriber.request(-1);
            runCurrent();
            subscriber.assertFailure(IllegalArgumentException.class);
        });
    }

    @Test
    void aJobsOutcomeCrossesAndDisposingLeavesItRunning() {
        runTest(() -> {
            var failure = new IOException("failed");
            CompletableDeferred<Integer> good = CompletableDeferred.create();
            CompletableDeferred<Integer> bad = CompletableDeferred.create();
            CompletableDeferred<Integer> cancelled = CompletableDeferred.create();
            var leaver = Rx.asSingle(good).test();
            runCurrent();
            leaver.dispose();
            runCurrent();
            good.complete(7);
            bad.completeExceptionally(failure);
            cancelled.cancel();
            var completed = observeJob(good);
            var failed = observeJob(bad);
            var stopped = observeJob(cancelled);
            runCurrent();
            completed.forEach(TestObserver::assertComplete);
            assertThat(completed).flatExtracting(TestObserver::values).containsExactly(7, 7);
            failed.forEach(observer -> observer.assertError(failure));
            stopped.forEach(observer -> observer.assertError(CancellationException.class));
        });
    }

    private static List<TestObserver<Integer>> observeJob(CompletableDeferred<Integer> job) {
        return List.of(
                Rx.asCompletable(job).<Integer>toObservable().test(),
                Rx.<Integer>asSingle(job).test(),
                Rx.<Integer>asMaybe(job).test());
    }

    @Test
    void aBlockingBodyLeavesTheSubscribersThreadFree() {
        var thread = Schedulers.single();
        var released = new CountDownLatch(1);
        Rx.single(() -> {
                    thread.scheduleDirect(released::countDown);
                    return released.await(10, SECONDS) && Thread.currentThread().isVirtual();
                })
                .subscribeOn(thread)
                .test()
                .awaitDone(20, SECONDS)
                .assertResult(true);
    }
}
