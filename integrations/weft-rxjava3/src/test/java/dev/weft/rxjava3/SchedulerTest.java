package dev.weft.rxjava3;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.Dispatchers;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import io.reactivex.rxjava3.schedulers.Schedulers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class SchedulerTest {
    private final List<Object> log = new ArrayList<>();

    @Test
    void delaysAndPeriodsFollowTheTestsClock() {
        runTest(() -> {
            var scheduler = Rx.asScheduler(Dispatchers.DEFAULT);
            var ticks = Observable.interval(10, SECONDS, scheduler)
                    .take(3)
                    .map(_ -> currentTime().toSeconds());
            assertThat(Rx.asFlow(ticks).toList()).containsExactly(10L, 20L, 30L);
            assertThat(currentTime()).isEqualTo(Duration.ofSeconds(30));
        });
    }

    @Test
    void aWorkerRunsOneTaskAtATimeInTheOrderTheyFallDue() {
        runTest(() -> {
            var worker = Rx.asScheduler(Dispatchers.DEFAULT).createWorker();
            worker.schedule(() -> log.add("late"), 50, MILLISECONDS);
            runCurrent();
            worker.schedule(() -> {
                delay(10);
                log.add("first");
            });
            worker.schedule(() -> log.add("second"));
            worker.schedule(() -> log.add("disposed"), Long.MAX_VALUE, SECONDS).dispose();
            delay(20);
            assertThat(log).containsExactly("first", "second");
            advanceUntilIdle();
            assertThat(log).containsExactly("first", "second", "late");
            assertThat(currentTime()).isEqualTo(Duration.ofMillis(50));
        });
    }

    @Test
    void aDisposedWorkerRunsNothingMore() {
        runTest(() -> {
            var worker = Rx.asScheduler(Dispatchers.DEFAULT).createWorker();
            var pending = worker.schedule(() -> log.add("pending"), 1, SECONDS);
            runCurrent();
            worker.dispose();
            assertThat(pending.isDisposed()).isTrue();
            assertThat(worker.schedule(() -> log.add("refused")).isDisposed()).isTrue();
            delay(2000);
            assertThat(log).isEmpty();
        });
    }

    @Test
    void aFailingTaskIsReportedAndTheWorkerGoesOn() {
        var failure = new IllegalStateException("task");
        RxJavaPlugins.setErrorHandler(log::add);
        try {
            runTest(() -> {
                var worker = Rx.asScheduler(Dispatchers.DEFAULT).createWorker();
                worker.schedule(() -> {
                    throw failure;
                });
                worker.schedule(() -> log.add("next"));
                runCurrent();
            });
        } finally {
            RxJavaPlugins.setErrorHandler(null);
        }
        assertThat(log).containsExactly(failure, "next");
    }

    @Test
    void equalDelaysKeepTheirOrderOnRealThreads() {
        var scheduler = Rx.asScheduler(Dispatchers.DEFAULT);
        Flowable.range(0, 2000)
                .delay(1, MILLISECONDS, scheduler)
                .observeOn(scheduler)
                .test()
                .awaitDone(20, SECONDS)
                .assertValueSequence(IntStream.range(0, 2000).boxed().toList())
                .assertComplete();
    }

    @Test
    void aTurnHoldsTheSchedulersThreadAndAWaitFreesIt() {
        var scheduler = Schedulers.single();
        Thread thread = Single.fromCallable(Thread::currentThread)
                .subscribeOn(scheduler)
                .blockingGet();
        runBlocking(Rx.asDispatcher(scheduler), () -> {
            var other = Single.just(1).subscribeOn(scheduler).cache();
            var observer = other.test();
            // The thread comes to a stand either in this turn, or when it has run every task.
            while (thread.getState() != Thread.State.WAITING && thread.getState() != Thread.State.TIMED_WAITING) {
                Thread.onSpinWait();
            }
            observer.assertEmpty();
            assertThat(Rx.await(other)).isEqualTo(1);
        });
    }

    @Test
    void aSchedulerThatHasShutDownFailsTheCoroutine() {
        var scheduler = RxJavaPlugins.createSingleScheduler(Thread::new);
        scheduler.shutdown();
        var reported = new CompletableFuture<Throwable>();
        var handler = CoroutineExceptionHandler.of((_, failure) -> reported.complete(failure));
        RxJavaPlugins.setErrorHandler(log::add);
        try {
            Rx.single(Rx.asDispatcher(scheduler).plus(handler), () -> 1)
                    .test()
                    .awaitDone(20, SECONDS)
                    .assertFailure(RejectedExecutionException.class);
            assertThat(reported.orTimeout(10, SECONDS).join()).isInstanceOf(RejectedExecutionException.class);
        } finally {
            RxJavaPlugins.setErrorHandler(null);
        }
    }

    @Test
    void aRoundTripGivesTheSameDispatcher() {
        assertThat(Rx.asDispatcher(Rx.asScheduler(Dispatchers.IO))).isSameAs(Dispatchers.IO);
    }

    @Test
    void nowIsVirtualInATestAndTheWallClockOutside() {
        var madeBefore = Rx.asScheduler(Dispatchers.DEFAULT);
        runTest(() -> {
            var scheduler = Rx.asScheduler(Dispatchers.DEFAULT);
            var stamps = Observable.interval(10, SECONDS, scheduler).take(2).timestamp(SECONDS, scheduler);
            assertThat(Rx.asFlow(stamps.map(stamp -> stamp.time())).toList()).containsExactly(10L, 20L);
            assertThat(scheduler.createWorker().now(MILLISECONDS)).isEqualTo(20_000);
            assertThat(madeBefore.now(SECONDS)).isEqualTo(20);
        });
        long before = System.currentTimeMillis();
        assertThat(madeBefore.now(MILLISECONDS)).isBetween(before, System.currentTimeMillis());
    }
}
