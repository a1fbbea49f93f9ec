package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Cancellable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharingTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<String> log = new ArrayList<>();
    private final Subject<Integer> subject = Publishers.publishSubject();
    private final Publisher<Integer> endless =
            Publishers.fromIterable(() -> Stream.iterate(0, n -> n + 1).iterator());

    private Cancellable watch(String name, Publisher<?> publisher) {
        return publisher.subscribe(
                manager,
                value -> log.add(name + value),
                failure -> log.add(name + " " + failure.getMessage()),
                () -> log.add(name + " done"));
    }

    private <T> Publisher<T> logged(String name, CancellableManager run, Publisher<T> publisher) {
        log.add(name);
        run.add(() -> log.add("stop"));
        return publisher;
    }

    @Test
    void subscribersShareOneRunUntilTheLastLeaves() {
        Publisher<Integer> cold = Publishers.cold(run -> logged("run", run, subject));
        assertThat(log).isEmpty();
        var first = watch("a", cold);
        subject.setValue(1);
        var second = watch("b", cold);
        first.cancel();
        subject.setValue(2);
        second.cancel();
        assertThat(subject.hasSubscribers()).isFalse();
        watch("c", cold);
        assertThat(log).containsExactly("run", "a1", "b1", "b2", "stop", "run");
    }

    @Test
    void synchronousRunGivesEverythingAndThenStartsAfresh() {
        Publisher<Integer> cold = Publishers.cold(run -> logged("run", run, Publishers.just(1, 2, 3)));
        cold.subscribe(manager, value -> log.add("a" + value), _ -> {}, () -> watch("b", cold));
        assertThat(log).containsExactly("run", "a1", "a2", "a3", "stop", "run", "b1", "b2", "b3", "stop", "b done");
    }

    @Test
    void endlessSourceStopsAtFirstEvenFromACallback() {
        Publisher<Integer> first = endless.shared().first();
        first.subscribe(manager, value -> log.add("a" + value), _ -> {}, () -> watch("b", first));
        assertThat(log).containsExactly("a0", "b0", "b done");
    }

    @Test
    void subscriberFromACallbackJoinsWithTheLatestValue() {
        Publisher<Integer> shared = Publishers.just(1, 2, 3).shared();
        shared.filter(value -> value == 2).subscribe(manager, _ -> watch("b", shared));
        assertThat(log).containsExactly("b2", "b3", "b done");
    }

    @Test
    void fastestSubscriberSetsThePaceAndTheSlowKeepTheLatest() {
        Publisher<Integer> shared = Publishers.range(0, 5).shared();
        var subscription = new CompletableFuture<Flow.Subscription>();
        shared.subscribe(new Flow.Subscriber<>() {
            @Override
            public void onSubscribe(Flow.Subscription offered) {
                subscription.complete(offered);
            }

            @Override
            public void onNext(Integer value) {
                log.add("a" + value);
            }

            @Override
            public void onError(Throwable failure) {
                log.add("a failed");
            }

            @Override
            public void onComplete() {
                log.add("a done");
            }
        });
        subscription.join().request(2);
        watch("b", shared);
        subscription.join().request(9);
        assertThat(log).containsExactly("a0", "a1", "b1", "b2", "b3", "b4", "b done", "a4", "a done");
    }

    @Test
    void throwingBlockEndsOnlyItsOwnRun() {
        var runs = new AtomicInteger();
        Publisher<Integer> cold = Publishers.cold(run -> {
            run.add(() -> log.add("stop"));
            return switch (runs.incrementAndGet()) {
                case 1 -> throw new StreamsProcessorException("refused");
                case 2 -> throw new IllegalStateException("bug");
                case 3 -> null;
                default -> Publishers.just(1);
            };
        });
        watch("a", cold);
        assertThatThrownBy(() -> watch("b", cold)).hasMessage("bug");
        assertThatThrownBy(() -> watch("c", cold)).hasMessageContaining("block returns");
        watch("d", cold);
        assertThat(log).containsExactly("stop", "a refused", "stop", "stop", "d1", "stop", "d done");
    }

    @Test
    void failingRunsAreRetriedWithoutRecursion() {
        var runs = new AtomicInteger();
        Publisher<Integer> cold = Publishers.cold(_ -> runs.incrementAndGet() < 10_000
                ? Publishers.error(new StreamsProcessorException("again"))
                : Publishers.just(1));
        watch("a", cold.retryWhen(failures -> failures));
        assertThat(log).containsExactly("a1", "a done");
    }

    @Test
    void refreshReplacesTheRunAndOnlyErrorsEndTheSubscribers() {
        RefreshablePublisher<Integer> data = Publishers.refreshable(
                (run, refreshing) -> logged("run " + refreshing, run, refreshing ? subject : Publishers.just(1)));
        data.refresh();
        watch("a", data);
        data.refresh();
        watch("b", data);
        subject.fail(new IllegalStateException("failed"));
        watch("c", data).cancel();
        assertThat(log)
                .containsExactly(
                        "run false",
                        "a1",
                        "stop",
                        "run true",
                        "b1",
                        "stop",
                        "a failed",
                        "b failed",
                        "run false",
                        "c1",
                        "stop");
    }

    @Test
    void refreshFromACallbackLoopsAndDropsAnEndlessRun() {
        RefreshablePublisher<Integer> data = Publishers.refreshable((_, _) -> endless);
        var seen = new AtomicInteger();
        data.take(20_000).subscribe(manager, value -> {
            assertThat(value).isZero();
            seen.incrementAndGet();
            data.refresh();
        });
        assertThat(seen).hasValue(20_000);
    }

    @Test
    void runsNeverOverlapOrLeakWhileThreadsComeAndGo() throws Exception {
        var live = new AtomicInteger();
        var overlaps = new AtomicInteger();
        var served = new AtomicInteger();
        BehaviorSubject<Integer> state = Publishers.behaviorSubject(0);
        RefreshablePublisher<Integer> data = Publishers.refreshable((run, _) -> {
            overlaps.addAndGet(live.getAndIncrement());
            run.add(live::decrementAndGet);
            return state;
        });
        Publisher<Integer> cold = data.shared();
        Callable<Void> visitor = () -> {
            for (int i = 0; i < 2_000; i++) {
                Publisher<Integer> target = i % 3 == 0 ? data : cold;
                var visit = target.subscribe(manager, _ -> {});
                target.first().subscribe(manager, _ -> served.incrementAndGet());
                data.refresh();
                state.setValue(i);
                visit.cancel();
            }
            return null;
        };
        try (var pool = Executors.newFixedThreadPool(4)) {
            for (var visits : pool.invokeAll(Collections.nCopies(4, visitor))) {
                visits.get();
            }
        }
        assertThat(served).hasValue(8_000);
        assertThat(overlaps).hasValue(0);
        assertThat(live).hasValue(0);
        assertThat(state.hasSubscribers()).isFalse();
    }
}
