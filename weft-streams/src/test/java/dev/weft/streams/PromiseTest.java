package dev.weft.streams;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.Start;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
@SuppressWarnings("TypeParameterUnusedInFormals") // a helper that only throws
class PromiseTest {
    private static final int STEPS = 100_000;

    private final Subject<Integer> source = Publishers.publishSubject();
    private final RuntimeException boom = new IllegalStateException("boom");
    private final List<Object> log = new ArrayList<>();

    private static List<Object> signals(Promise<?> promise) {
        List<Object> seen = new ArrayList<>();
        promise.subscribe(new CancellableManager(), seen::add, seen::add, () -> seen.add("done"));
        return seen;
    }

    private <T> T explode() {
        throw boom;
    }

    @Test
    void takesTheFirstOutcomeEagerlyAndReplaysIt() {
        var promise = Promise.from(source);
        var early = signals(promise);
        source.setValue(1);
        assertThat(source.hasSubscribers()).isFalse();
        source.fail(boom);
        promise.cancel();
        assertThat(early).containsExactly(1, "done").isEqualTo(signals(promise));
        Iterable<Integer> endless = () -> Stream.generate(() -> 7).iterator();
        assertThat(Promise.from(Publishers.fromIterable(endless)).await()).isEqualTo(7);
    }

    @Test
    void noValueRejects() {
        assertThatThrownBy(Promise.from(Publishers.empty())::await).isInstanceOf(NoSuchElementException.class);
        assertThatNullPointerException().isThrownBy(Promise.from(CompletableFuture.completedFuture(null))::await);
        assertThatNullPointerException().isThrownBy(Promise.resolve(1).onSuccessReturn(_ -> null)::await);
        assertThatNullPointerException().isThrownBy(() -> Promise.resolve(null));
    }

    @Test
    void eachStepSeesOnlyItsKindOfOutcome() {
        var end = Promise.from(source)
                .onError(log::add)
                .onSuccess(log::add)
                .onSuccessReturn(_ -> Promise.<Integer>reject(boom))
                .onSuccess(log::add)
                .onSuccessReturn(Promise::resolve)
                .onError(log::add)
                .onFinally(() -> log.add("finally"))
                .then(_ -> Promise.resolve(0), Promise::<Integer>reject)
                .onErrorReturn(_ -> 2);
        source.setValue(1);
        assertThat(log).containsExactly(1, boom, "finally");
        assertThat(signals(end)).containsExactly(2, "done");
    }

    @Test
    void aThrowingCallbackRejectsAndKeepsTheEarlierFailure() {
        var earlier = new IOException();
        Promise<Integer> good = Promise.resolve(1);
        Promise<Integer> bad = Promise.reject(earlier);
        assertThat(List.<Promise<?>>of(
                        good.onSuccess(_ -> explode()),
                        good.onFinally(this::explode),
                        good.onSuccessReturn(_ -> explode()),
                        good.then(_ -> explode(), _ -> good),
                        bad.onError(_ -> explode()),
                        bad.onErrorReturn(_ -> explode())))
                .allSatisfy(promise -> assertThat(signals(promise)).containsExactly(boom));
        assertThat(boom.getSuppressed()).contains(earlier);
        assertThatThrownBy(bad::await).isInstanceOf(CompletionException.class).hasCause(earlier);
    }

    @Test
    void aThrowingSubscriberIsThrownAtTheEmitterAndSparesTheOthers() {
        var promise = Promise.from(source);
        promise.subscribe(new CancellableManager(), _ -> explode());
        var other = signals(promise);
        assertThatThrownBy(() -> source.setValue(1)).isSameAs(boom);
        assertThat(other).containsExactly(1, "done");
    }

    private Promise<Integer> longChain() {
        Promise<Integer> end = Promise.from(source);
        for (int i = 0; i < STEPS; i++) {
            end = end.onSuccessReturn(value -> Promise.resolve(value + 1));
        }
        return end;
    }

    private static Promise<Integer> countUp(int from) {
        return from == STEPS ? Promise.resolve(from) : Promise.resolve(from + 1).onSuccessReturn(PromiseTest::countUp);
    }

    @Test
    @Tag("deep")
    void longChainsDoNotOverflowTheStack() {
        longChain().cancel();
        assertThat(source.hasSubscribers()).isFalse();
        var end = longChain();
        source.setValue(0);
        assertThat(signals(end)).containsExactly(STEPS, "done");
        assertThat(signals(countUp(0))).containsExactly(STEPS, "done");
    }

    @Test
    void cancellingTheLastBranchCancelsTheSourceAndRunsOnlyCleanup() {
        var root = Promise.from(source);
        var left = root.onFinally(() -> log.add("left")).onError(log::add);
        var right = root.onFinally(() -> log.add("right"));
        var after = right.onErrorReturn(_ -> 0);
        left.cancel();
        assertThat(source.hasSubscribers()).isTrue();
        right.cancel();
        assertThat(source.hasSubscribers()).isFalse();
        assertThat(log).containsExactly("left", "right");
        assertThat(signals(after)).singleElement().isInstanceOf(CancellationException.class);
    }

    @Test
    void cancellationCrossesInBothDirections() {
        var future = new CompletableFuture<Integer>();
        Promise.resolve(1)
                .onSuccessReturn(_ -> Promise.from(future))
                .asDeferred()
                .cancel();
        assertThat(future).isCancelled();
        var deferred = CompletableDeferred.<Integer>create();
        Promise.from(deferred).asCompletableFuture().cancel(false);
        assertThat(deferred.isCancelled()).isTrue();
        assertThat(Promise.from(deferred).asCompletableFuture()).isCancelled();
        assertThat(Promise.from(future).asDeferred().state()).isEqualTo(Job.State.CANCELLED);
    }

    @Test
    void valuesAndFailuresCrossInBothDirections() {
        runTest(() -> {
            assertThat(Promise.from(async(Start.LAZY, () -> 1)).asDeferred().await())
                    .isEqualTo(1);
            assertThatThrownBy(Promise.from(Promise.reject(boom).asDeferred())::await)
                    .isSameAs(boom);
            assertThatThrownBy(Promise.from(CompletableFuture.failedFuture(boom).copy())::await)
                    .isSameAs(boom);
        });
    }

    @Test
    void aCancelledWaiterLeavesThePromiseRunning() {
        runTest(() -> {
            var promise = Promise.from(source);
            Job waiter = launch(promise::await);
            runCurrent();
            waiter.cancelAndJoin();
            launch(() -> source.setValue(1));
            assertThat(promise.await()).isEqualTo(1);
        });
    }

    @Test
    void stepsAddedWhileAnotherThreadResolvesEachRunOnce() throws InterruptedException {
        for (int round = 0; round < 200; round++) {
            var future = new CompletableFuture<Integer>();
            var promise = Promise.from(future);
            var sum = new AtomicInteger();
            Thread resolver = Thread.ofPlatform().start(() -> future.complete(1));
            for (int i = 0; i < 100; i++) {
                promise.onSuccess(sum::addAndGet);
            }
            resolver.join();
            assertThat(sum).hasValue(100);
        }
    }

    @Test
    void aRejectionThatNobodyCanTakeIsReported() throws InterruptedException {
        var reported = new LinkedBlockingQueue<Throwable>();
        var before = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> reported.add(failure));
        try {
            Promise.reject(new IOException("handled")).onSuccess(log::add).onError(_ -> {});
            Promise.reject(boom).onSuccess(log::add).onSuccessReturn(Promise::resolve);
            System.gc();
            assertThat(reported.poll(20, TimeUnit.SECONDS)).isSameAs(boom);
            assertThat(reported).isEmpty();

            var future = new CompletableFuture<Integer>();
            Promise.from(future.minimalCompletionStage()).cancel();
            future.completeExceptionally(boom);
            assertThat(reported).containsExactly(boom);
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(before);
        }
    }
}
