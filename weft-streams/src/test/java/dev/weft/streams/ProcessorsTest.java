package dev.weft.streams;

import static dev.weft.streams.Publishers.combine;
import static dev.weft.streams.Publishers.empty;
import static dev.weft.streams.Publishers.error;
import static dev.weft.streams.Publishers.fromIterable;
import static dev.weft.streams.Publishers.just;
import static dev.weft.streams.Publishers.never;
import static dev.weft.streams.Publishers.publishSubject;
import static dev.weft.streams.Publishers.range;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class ProcessorsTest {
    private final Exception failure = new Exception("x");

    /** A processor, and what it makes of 1, 2, 2, 3 and the completion. */
    private record Row(String name, Function<Publisher<Integer>, Publisher<?>> processor, String expected) {}

    private final List<Row> rows = List.of(
            new Row("none", p -> p, "1 2 2 3 |"),
            new Row("map", p -> p.map(n -> n * 2), "2 4 4 6 |"),
            new Row("filter", p -> p.filter(n -> n != 2), "1 3 |"),
            new Row("reject", p -> p.reject(n -> n == 1), "2 2 3 |"),
            new Row("filterNotNull", p -> p.filterNotNull(n -> n == 2 ? null : n * 10), "10 30 |"),
            new Row("skip", p -> p.skip(2), "2 3 |"),
            new Row("take", p -> p.take(2), "1 2 |"),
            new Row("takeWhile", p -> p.takeWhile(n -> n < 3), "1 2 2 |"),
            new Row("first", Publisher::first, "1 |"),
            new Row("runningReduce", p -> p.runningReduce(Integer::sum), "1 3 5 8 |"),
            new Row("scan", p -> p.scan(10, Integer::sum), "10 11 13 15 18 |"),
            new Row("startWith", p -> p.startWith(0), "0 1 2 2 3 |"),
            new Row("distinctUntilChanged", Publisher::distinctUntilChanged, "1 2 3 |"),
            new Row("switchMap", p -> just(0).switchMap(_ -> p), "1 2 2 3 |"),
            new Row("withCancellableManager", p -> p.withCancellableManager().map(WithManager::value), "1 2 2 3 |"),
            new Row(
                    "withPreviousValue",
                    p -> p.withPreviousValue().map(w -> w.previous().orElse(0) + ">" + w.value()),
                    "0>1 1>2 2>2 2>3 |"),
            new Row("observeOn", p -> p.observeOn(Runnable::run), "1 2 2 3 |"),
            new Row("subscribeOn", p -> p.subscribeOn(Runnable::run), "1 2 2 3 |"),
            new Row("concat", p -> p.concat(just(9)), "1 2 2 3 9 |"),
            new Row("merge", p -> p.merge(empty()), "1 2 2 3 |"),
            new Row("combine", p -> just(10).combine(p, Integer::sum), "11 12 12 13 |"),
            new Row("combine with a list", p -> just(0).combine(List.of(p)).map(List::getLast), "1 2 2 3 |"),
            new Row("combine of a list", p -> combine(List.of(p)), "[1] [2] [2] [3] |"),
            new Row("timeout", p -> p.timeout(ofMillis(3_600_000)), "1 2 2 3 |"),
            new Row(
                    "onErrorResumeNext",
                    p -> Publishers.<Integer>error(failure).onErrorResumeNext(_ -> p),
                    "1 2 2 3 |"),
            new Row("retryWhen", p -> p.retryWhen(errors -> errors.switchMap(Publishers::error)), "1 2 2 3 |"),
            new Row("retryBackoff", p -> p.retryBackoff(0, ofMillis(1), ofMillis(1), 0), "1 2 2 3 |"));

    private Stream<DynamicTest> each(Consumer<Row> check) {
        return rows.stream().map(row -> dynamicTest(row.name(), () -> runTest(() -> check.accept(row))));
    }

    @TestFactory
    Stream<DynamicTest> everySubscriberGetsTheWholeResult() {
        return each(row -> {
            Publisher<?> processed = row.processor().apply(just(1, 2, 2, 3));
            assertThat(Trace.of(processed)).hasToString(row.expected());
            assertThat(Trace.of(processed, 100)).hasToString(row.expected());
        });
    }

    @TestFactory
    Stream<DynamicTest> eachRequestGetsExactlyOneValue() {
        return each(row -> {
            Trace<?> trace = Trace.of(row.processor().apply(just(1, 2, 2, 3)), 0);
            List<String> values = List.of(row.expected().replace(" |", "").split(" "));
            for (int count = 0; count <= values.size(); count++) {
                assertThat(trace.toString().replace(" |", "")).isEqualTo(String.join(" ", values.subList(0, count)));
                trace.subscription.request(1);
            }
            assertThat(trace).hasToString(row.expected());
        });
    }

    @TestFactory
    Stream<DynamicTest> errorGoesDownstream() {
        return each(row -> assertThat(Trace.of(row.processor().apply(error(failure))).error)
                .isSameAs(failure));
    }

    @TestFactory
    Stream<DynamicTest> cancellingInACallbackSilencesItAndReachesTheSource() {
        return each(row -> {
            Subject<Integer> source = publishSubject();
            var trace = new Trace<Object>();
            trace.afterValue = _ -> trace.subscription.cancel();
            trace.follow(row.processor().apply(source), Long.MAX_VALUE);
            List.of(1, 2, 2, 3).forEach(source::setValue);
            assertThat(trace).hasToString(row.expected().split(" ", 2)[0]);
            assertThat(source.hasSubscribers()).isFalse();
        });
    }

    @TestFactory
    Stream<DynamicTest> requestBelowOneFailsTheSubscriber() {
        return each(row -> {
            Subject<Integer> source = publishSubject();
            Trace<?> trace = Trace.of(row.processor().apply(source), 0);
            trace.subscription.request(0);
            assertThat(trace.error).isInstanceOf(IllegalArgumentException.class).hasMessageContaining("at least 1");
            assertThat(source.hasSubscribers()).isFalse();
        });
    }

    @TestFactory
    Stream<DynamicTest> endlessSourceStopsAtFirst() {
        Publisher<Integer> endless =
                fromIterable(() -> Stream.iterate(1, n -> n + 1).iterator());
        return each(row -> assertThat(
                        Trace.of(row.processor().apply(endless).first()).toString())
                .matches("\\S+ \\|"));
    }

    /** Processors whose lambda calls the given step by the time the source has emitted twice and failed. */
    private static Stream<DynamicTest> eachLambda(
            Consumer<BiFunction<Publisher<Integer>, Supplier<Integer>, Publisher<?>>> check) {
        Map<String, BiFunction<Publisher<Integer>, Supplier<Integer>, Publisher<?>>> all = new TreeMap<>();
        all.put("map", (p, step) -> p.map(_ -> step.get()));
        all.put("filter", (p, step) -> p.filter(_ -> step.get() > 0));
        all.put("reject", (p, step) -> p.reject(_ -> step.get() > 0));
        all.put("takeWhile", (p, step) -> p.takeWhile(_ -> step.get() > 0));
        all.put("runningReduce", (p, step) -> p.runningReduce((_, _) -> step.get()));
        all.put("scan", (p, step) -> p.scan(0, (_, _) -> step.get()));
        all.put("switchMap", (p, step) -> p.switchMap(_ -> just(step.get())));
        all.put("inside switchMap", (p, step) -> p.switchMap(n -> just(n).map(_ -> step.get())));
        all.put("combine", (p, step) -> just(0).combine(p, (_, _) -> step.get()));
        all.put("onErrorReturn", (p, step) -> p.onErrorReturn(_ -> step.get()));
        all.put("onErrorResumeNext", (p, step) -> p.onErrorResumeNext(_ -> just(step.get())));
        all.put("retryWhen", (p, step) -> p.retryWhen(errors -> errors.map(_ -> step.get())));
        all.put("retryBackoff", (p, step) -> p.retryBackoff(1, ofMillis(1), ofMillis(1), 0, _ -> step.get() > 0));
        return all.entrySet().stream()
                .map(e -> dynamicTest(e.getKey(), () -> runTest(() -> check.accept(e.getValue()))));
    }

    private void checkThrowing(
            BiFunction<Publisher<Integer>, Supplier<Integer>, Publisher<?>> processor, RuntimeException thrown) {
        Subject<Integer> source = publishSubject();
        Trace<?> trace = Trace.of(processor.apply(source, () -> {
            throw thrown;
        }));
        Trace<?> other = Trace.of(source);
        List<Throwable> atEmitter = Stream.of(
                        catchThrowable(() -> source.setValue(1)),
                        catchThrowable(() -> source.setValue(2)),
                        catchThrowable(() -> source.fail(failure)))
                .filter(Objects::nonNull)
                .toList();
        boolean isError = thrown instanceof StreamsProcessorException;
        assertThat(atEmitter).isEqualTo(isError ? List.of() : List.of(thrown));
        assertThat(trace.error).isSameAs(thrown); // a Flow.Subscriber has no other way to learn of the end
        assertThat(other).hasToString("1 2 !x");
    }

    @TestFactory
    Stream<DynamicTest> processorExceptionBecomesTheError() {
        return eachLambda(processor -> checkThrowing(processor, new StreamsProcessorException("refused")));
    }

    @TestFactory
    Stream<DynamicTest> bugIsThrownOnceAtTheEmitter() {
        return eachLambda(processor -> checkThrowing(processor, new IllegalStateException("bug")));
    }

    @TestFactory
    Stream<DynamicTest> bugEndsTheSubscriptionWithoutTheErrorCallback() {
        return eachLambda(processor -> {
            List<Throwable> errors = new ArrayList<>();
            Publisher<?> broken = processor.apply(just(1, 2).concat(error(failure)), () -> {
                throw new IllegalStateException("bug");
            });
            assertThatThrownBy(() -> broken.subscribe(new CancellableManager(), _ -> {}, errors::add))
                    .hasMessage("bug");
            assertThat(errors).isEmpty();
        });
    }

    @Test
    void processorExceptionCancelsTheUpstreamEvenIfCleanupThrows() {
        Subject<Integer> source = publishSubject();
        Trace<?> trace = Trace.of(source.withCancellableManager().map(pair -> {
            pair.manager().add(() -> {
                throw new IllegalStateException("cleanup");
            });
            throw new StreamsProcessorException("refused");
        }));
        assertThatThrownBy(() -> source.setValue(1)).hasStackTraceContaining("cleanup");
        assertThat(trace).hasToString("!refused");
        assertThat(source.hasSubscribers()).isFalse();
    }

    @Test
    void switchMapDropsThePreviousInnerAndWaitsForTheLast() {
        Subject<Publisher<Integer>> outer = publishSubject();
        Subject<Integer> first = publishSubject();
        Subject<Integer> second = publishSubject();
        Trace<?> trace = Trace.of(outer.switchMap(inner -> inner));
        outer.setValue(first);
        first.setValue(1);
        outer.setValue(second);
        first.setValue(2);
        outer.complete();
        second.setValue(3);
        second.complete();
        assertThat(trace).hasToString("1 3 |");
        assertThat(first.hasSubscribers()).isFalse();
        assertThat(Trace.of(empty().switchMap(_ -> never()))).hasToString("|");
    }

    @Test
    void managerEndsWithTheNextValueOrAThrowingSubscriber() {
        Subject<Integer> source = publishSubject();
        List<Integer> cancelled = new ArrayList<>();
        Trace<WithManager<Integer>> trace = Trace.of(source.withCancellableManager());
        trace.afterValue = pair -> {
            pair.manager().add(() -> cancelled.add(pair.value()));
            if (pair.value() == 3) {
                throw new IllegalStateException("bug");
            }
        };
        source.setValue(1);
        source.setValue(2);
        assertThat(cancelled).containsExactly(1);
        assertThatThrownBy(() -> source.setValue(3)).hasMessage("bug");
        assertThat(cancelled).containsExactly(1, 2, 3);
    }

    @Test
    void combineAndMergeFollowEveryUpdateWhateverTheDemand() {
        for (long demand : new long[] {10, Long.MAX_VALUE}) {
            Subject<Integer> left = publishSubject();
            Subject<Integer> right = publishSubject();
            Trace<?> combined = Trace.of(left.combine(right, Integer::sum), demand);
            Trace<?> merged = Trace.of(left.merge(right), demand);
            left.setValue(1);
            left.setValue(2);
            right.setValue(10);
            left.setValue(3);
            left.complete();
            right.setValue(20);
            right.complete();
            assertThat(combined).hasToString("12 13 23 |");
            assertThat(merged).hasToString("1 2 10 3 20 |");
        }
    }

    @Test
    void onErrorReturnStaysOpen() {
        assertThat(Trace.of(just(1).concat(error(failure)).onErrorReturn(_ -> 9)))
                .hasToString("1 9");
    }

    @Test
    void retryWhenSeesEveryErrorOfASourceThatFailsAtOnce() {
        int[] seen = {0};
        Trace<?> trace = Trace.of(error(failure).retryWhen(errors -> errors.takeWhile(_ -> ++seen[0] < 20_000)));
        assertThat(seen[0]).isEqualTo(20_000);
        assertThat(trace).hasToString("|");
    }

    @Test
    void observeOnKeepsOrderOnAPool() {
        var done = new CompletableFuture<Thread>();
        List<Integer> seen = new ArrayList<>();
        try (var pool = Executors.newFixedThreadPool(4)) {
            range(0, 5000)
                    .observeOn(pool)
                    .subscribe(
                            new CancellableManager(),
                            seen::add,
                            done::completeExceptionally,
                            () -> done.complete(Thread.currentThread()));
            assertThat(done.join()).isNotSameAs(Thread.currentThread());
        }
        assertThat(seen).isEqualTo(IntStream.range(0, 5000).boxed().toList());
    }

    @Test
    void subscribeOnSubscribesAndCancelsOnTheExecutor() {
        Queue<Runnable> tasks = new ArrayDeque<>();
        Subject<Integer> source = publishSubject();
        Trace<?> trace = Trace.of(source.subscribeOn(tasks::add));
        assertThat(source.hasSubscribers()).isFalse();
        tasks.remove().run();
        trace.subscription.cancel();
        assertThat(source.hasSubscribers()).isTrue();
        tasks.remove().run();
        assertThat(source.hasSubscribers()).isFalse();
    }

    @Test
    void refusingExecutorFailsTheSubscriber() {
        Executor refusing = _ -> {
            throw new RejectedExecutionException("full");
        };
        assertThat(Trace.of(just(1).observeOn(refusing))).hasToString("!full");
        assertThat(Trace.of(just(1).subscribeOn(refusing))).hasToString("!full");
    }
}
