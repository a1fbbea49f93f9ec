package dev.weft.rxjava3;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Dispatchers;
import dev.weft.Job;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.core.SingleObserver;
import io.reactivex.rxjava3.disposables.Disposable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class AwaitTest {
    private static final List<Consumer<Observable<Integer>>> WAITS = List.of(
            source -> Rx.await(source.ignoreElements()),
            source -> Rx.await(source.firstOrError()),
            source -> Rx.await(source.firstElement()),
            Rx::awaitFirst,
            Rx::awaitLast,
            Rx::awaitSingle,
            source -> Rx.asFlow(source).toList());

    @Test
    void waitsGiveTheValueAskedFor() {
        runTest(() -> {
            assertThat(Rx.await(Single.just(1))).isEqualTo(1);
            assertThat(Rx.await(Maybe.just(2))).isEqualTo(2);
            assertThat(Rx.await(Maybe.<Integer>empty())).isNull();
            assertThat(Rx.awaitFirst(Observable.just(3).repeat())).isEqualTo(3);
            assertThat(Rx.awaitFirst(Flowable.just(4).repeat())).isEqualTo(4);
            assertThat(Rx.awaitLast(Observable.range(1, 500))).isEqualTo(500);
            assertThat(Rx.awaitLast(Flowable.range(1, 500))).isEqualTo(500);
            assertThat(Rx.awaitSingle(Observable.just(5))).isEqualTo(5);
            assertThatThrownBy(() -> Rx.awaitLast(Observable.empty())).isInstanceOf(NoSuchElementException.class);
            assertThatThrownBy(() -> Rx.awaitSingle(Observable.just(1).repeat()))
                    .isInstanceOf(IllegalArgumentException.class);
        });
    }

    @Test
    void waitsThrowTheFailureAndWrapOnlyACheckedOne() {
        var unchecked = new IllegalStateException("unchecked");
        var checked = new IOException("checked");
        runTest(() -> {
            for (var wait : WAITS) {
                assertThatThrownBy(() -> wait.accept(Observable.error(unchecked)))
                        .isSameAs(unchecked);
                assertThatThrownBy(() -> wait.accept(Observable.error(checked)))
                        .isInstanceOf(CompletionException.class)
                        .cause()
                        .isSameAs(checked);
            }
            var roundTrip =
                    Rx.completable(() -> Rx.await(Completable.error(checked))).test();
            runCurrent();
            roundTrip.assertError(checked);
        });
    }

    @Test
    void cancellingAWaitDisposesOfTheSubscription() {
        runTest(() -> {
            for (var wait : WAITS) {
                var source = PublishSubject.<Integer>create();
                Job waiter = launch(() -> wait.accept(source));
                runCurrent();
                assertThat(source.hasObservers()).isTrue();
                waiter.cancelAndJoin();
                assertThat(source.hasObservers()).isFalse();
            }
        });
    }

    @Test
    void aFailureAfterCancellationIsNotLost() {
        var late = new IllegalStateException("late");
        assertThatThrownBy(() -> runTest(() -> {
                    var observers = new ArrayList<SingleObserver<? super Integer>>();
                    Job waiter = launch(() -> Rx.await(Single.<Integer>unsafeCreate(observer -> {
                        observer.onSubscribe(Disposable.empty());
                        observers.add(observer);
                    })));
                    runCurrent();
                    waiter.cancelAndJoin();
                    observers.getFirst().onError(late);
                }))
                .isSameAs(late);
    }

    @Test
    void aSlowCollectorHoldsAFlowableBack() {
        runTest(() -> {
            var made = new AtomicLong();
            var source = Flowable.range(0, 10_000)
                    .doOnNext(_ -> made.incrementAndGet())
                    .doOnCancel(() -> made.set(-1));
            Job collector = launch(() -> Rx.asFlow(source).collect(_ -> awaitCancellation()));
            runCurrent();
            assertThat(made).hasValueBetween(1, 64);
            collector.cancelAndJoin();
            assertThat(made).hasValue(-1);
        });
    }

    @Test
    void anObservableIsNeverBlockedAndItsFailureFollowsItsValues() {
        var failure = new IllegalStateException("last");
        var allSent = new CountDownLatch(1);
        var source = Observable.range(0, 1000)
                .concatWith(Observable.error(failure))
                .doFinally(allSent::countDown)
                .subscribeOn(Schedulers.single());
        var seen = new ArrayList<Integer>();
        assertThatThrownBy(() -> runBlocking(
                        Dispatchers.DEFAULT,
                        () -> Rx.asFlow(source).collect(value -> {
                            assertThat(allSent.await(10, SECONDS)).isTrue();
                            assertThat(Thread.currentThread().getName()).doesNotStartWith("Rx");
                            seen.add(value);
                        })))
                .isSameAs(failure);
        assertThat(seen).isEqualTo(IntStream.range(0, 1000).boxed().toList());
    }
}
