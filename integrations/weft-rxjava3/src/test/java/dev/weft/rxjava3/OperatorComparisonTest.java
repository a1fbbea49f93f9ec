package dev.weft.rxjava3;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.flow.Flow;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.schedulers.TestScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Flow operators against RxJava's, on seeded timetables: the same values and the same ending, at the same times. */
@Timeout(60)
class OperatorComparisonTest {
    private static final int SEEDS = 200;

    /** Sources act at 1 or 2 past a multiple of 1000, and each window adds 10, so that no two events tie. */
    private static final int WINDOW = 3010;

    /** Each time is a value, but the last, at which the source ends. */
    private record Timetable(List<Integer> times, boolean fails) {
        static Timetable draw(Random random, int offset) {
            var times = random.ints(1 + random.nextInt(15), 0, 30)
                    .distinct()
                    .sorted()
                    .map(n -> n * 1000 + offset);
            return new Timetable(times.boxed().toList(), random.nextInt(4) == 0);
        }

        List<Integer> values() {
            return times.subList(0, times.size() - 1);
        }

        Flow<Integer> flow() {
            return Flow.flow(out -> {
                for (int time : values()) {
                    delay(time - currentTime().toMillis());
                    out.emit(time);
                }
                delay(times.getLast() - currentTime().toMillis());
                if (fails) {
                    throw new IllegalStateException("failure at " + times.getLast());
                }
            });
        }

        Observable<Integer> observable(TestScheduler clock) {
            Observable<Integer> end = fails
                    ? Observable.error(new IllegalStateException("failure at " + times.getLast()))
                    : Observable.empty();
            return Observable.fromIterable(values())
                    .flatMap(time -> Observable.just(time).delay(time, TimeUnit.MILLISECONDS, clock))
                    .mergeWith(Observable.timer(times.getLast(), TimeUnit.MILLISECONDS, clock)
                            .flatMap(_ -> end));
        }
    }

    private interface RxOperator {
        Observable<?> apply(Observable<Integer> first, Observable<Integer> second, TestScheduler clock);
    }

    private static void compare(BiFunction<Flow<Integer>, Flow<Integer>, Flow<?>> ours, RxOperator theirs) {
        for (int seed = 1; seed <= SEEDS; seed++) {
            var random = new Random(seed * 7919L);
            var first = Timetable.draw(random, 1);
            var second = Timetable.draw(random, 2);

            var expected = new ArrayList<String>();
            var clock = new TestScheduler();
            var subscription = theirs.apply(first.observable(clock), second.observable(clock), clock)
                    .map(String::valueOf)
                    .concatWith(Observable.just("end"))
                    .onErrorReturn(Throwable::getMessage)
                    .subscribe(event -> expected.add(event + "@" + clock.now(TimeUnit.MILLISECONDS)));
            clock.advanceTimeBy(1, TimeUnit.HOURS);
            assertThat(subscription.isDisposed()).isTrue();

            var actual = new ArrayList<String>();
            runTest(() -> ours.apply(first.flow(), second.flow())
                    .map(String::valueOf)
                    .concat(Flow.of("end"))
                    .catchError((failure, out) -> out.emit(failure.getMessage()))
                    .collect(event -> actual.add(event + "@" + currentTime().toMillis())));
            assertThat(actual).as("seed %d: %s, %s", seed, first, second).isEqualTo(expected);
        }
    }

    @Test
    void throttleFirst() {
        compare(
                (a, _) -> a.throttleFirst(ofMillis(WINDOW)),
                (a, _, clock) -> a.throttleFirst(WINDOW, TimeUnit.MILLISECONDS, clock));
    }

    @Test
    void throttleLatest() {
        compare(
                (a, _) -> a.throttleLatest(ofMillis(WINDOW)),
                (a, _, clock) -> a.throttleLatest(WINDOW, TimeUnit.MILLISECONDS, clock, true));
    }

    @Test
    void withLatestFrom() {
        compare((a, b) -> a.withLatestFrom(b, List::of), (a, b, _) -> a.withLatestFrom(b, List::of));
    }

    /** RxJava also ends when the signal completes. */
    @Test
    void takeUntil() {
        compare(
                (a, b) -> a.takeUntil(b.drop(2)),
                (a, b, _) -> a.takeUntil(b.skip(2).concatWith(Observable.never())));
    }

    /** RxJava also emits the windows that the end cuts short. */
    @Test
    void windowed() {
        for (int step : List.of(1, 2, 3, 5)) {
            compare(
                    (a, _) -> a.windowed(3, step),
                    (a, _, _) -> a.buffer(3, step).filter(window -> window.size() == 3));
        }
    }

    /** RxJava compares with the value before, passed on or not, which is the same for an equivalence. */
    @Test
    void distinctUntilChangedWith() {
        compare(
                (a, _) -> a.distinctUntilChangedWith((x, y) -> x / 5000 == y / 5000),
                (a, _, _) -> a.distinctUntilChanged((x, y) -> x / 5000 == y / 5000));
    }

    @Test
    void using() {
        compare(
                (a, _) -> Flow.using(() -> 7, n -> a.map(x -> x + n), _ -> {}),
                (a, _, _) -> Observable.using(() -> 7, n -> a.map(x -> x + n), _ -> {}));
    }

    @Test
    void mapConcurrentUnordered() {
        compare(
                (a, _) -> a.catchError((_, _) -> {}).mapConcurrentUnordered(3, OperatorComparisonTest::work),
                (a, _, clock) -> a.onErrorComplete().flatMap(n -> work(n, clock), 3));
    }

    /** With as many turns as keys, each key is a queue of its own. */
    @Test
    void mapConcurrentBy() {
        compare(
                (a, _) -> a.catchError((_, _) -> {}).mapConcurrentBy(3, n -> n % 3, OperatorComparisonTest::work),
                (a, _, clock) ->
                        a.onErrorComplete().groupBy(n -> n % 3).flatMap(key -> key.concatMap(n -> work(n, clock))));
    }

    private static int work(int value) {
        delay(workTime(value));
        return value;
    }

    private static Observable<Integer> work(int value, TestScheduler clock) {
        return Observable.just(value).delay(workTime(value), TimeUnit.MILLISECONDS, clock);
    }

    private static long workTime(int value) {
        return new Random(value).nextInt(9000);
    }
}
