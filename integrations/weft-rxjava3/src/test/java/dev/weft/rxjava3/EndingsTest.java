package dev.weft.rxjava3;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Dispatchers;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.disposables.Disposable;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How subscriptions end, and what crosses the bridge beside the values. */
@Timeout(20)
class EndingsTest {
    static Stream<Observable<Integer>> sources() {
        return Stream.of(
                Rx.asObservable(Flow.of(1, 2)),
                Rx.observable(out -> List.of(1, 2).forEach(out::send)),
                Rx.single(() -> 1).toObservable(),
                Rx.maybe(() -> 1).toObservable(),
                Rx.completable(() -> {}).andThen(Observable.just(1)));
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
    void disposingInsideASignalDoesNotDisturbTheObserver(Observable<Integer> source) {
        assertThat(source.firstOrError().map(_ -> work()).blockingGet()).isEqualTo("undisturbed");
    }

    @ParameterizedTest
    @MethodSource("sources")
    void disposingFromAnotherThreadDoesNotDisturbTheObserver(Observable<Integer> source) {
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
    void timeoutAroundABlockingSingleIsAllThatIsReported() {
        var handled = new ArrayList<Throwable>();
        Single<Boolean> blocking = Single.fromCallable(() -> new CountDownLatch(1).await(1, MINUTES));
        assertThatThrownBy(() -> runBlocking(
                        CoroutineExceptionHandler.of((_, thrown) -> handled.add(thrown)),
                        () -> withTimeout(Duration.ofMillis(50), () -> Rx.await(blocking))))
                .isInstanceOf(TimedOutException.class);
        assertThat(handled).isEmpty();
    }

    @Test
    void bufferSetsTheRequestSize() {
        runTest(() -> {
            var requests = new ArrayList<Long>();
            Flow<Integer> flow = Rx.asFlow(Flowable.range(0, 6).doOnRequest(requests::add));
            assertThat(flow.buffer(4).count()).isEqualTo(6);
            assertThat(requests).containsExactly(4L, 3L);
        });
    }

    @Test
    void everyKindOfTaskPassesThroughTheScheduleHandlerOnce() {
        var trace = new ArrayList<String>();
        RxJavaPlugins.setScheduleHandler(task -> () -> {
            trace.add("hook");
            task.run();
        });
        try {
            runTest(() -> {
                Scheduler scheduler = Rx.asScheduler(Dispatchers.DEFAULT);
                Runnable task = () -> trace.add("task");
                scheduler.scheduleDirect(task);
                scheduler.createWorker().schedule(task, 1, MILLISECONDS);
                Disposable periodic = scheduler.schedulePeriodicallyDirect(task, 2, 100, MILLISECONDS);
                delay(10);
                periodic.dispose();
            });
        } finally {
            RxJavaPlugins.setScheduleHandler(null);
        }
        assertThat(String.join(" ", trace)).isEqualTo("hook task hook task hook task");
    }
}
