package dev.weft.streams;

import static dev.weft.streams.Publishers.behaviorSubject;
import static dev.weft.streams.Publishers.empty;
import static dev.weft.streams.Publishers.error;
import static dev.weft.streams.Publishers.fromIterable;
import static dev.weft.streams.Publishers.just;
import static dev.weft.streams.Publishers.never;
import static dev.weft.streams.Publishers.publishSubject;
import static dev.weft.streams.Publishers.range;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class SubjectsAndSourcesTest {
    private final CancellableManager manager = new CancellableManager();

    @Test
    void lateSubscribersGetWhatTheSubjectRemembers() {
        Subject<Integer> publish = publishSubject();
        BehaviorSubject<Integer> behavior = behaviorSubject(0);
        for (Subject<Integer> subject : List.of(publish, behavior)) {
            subject.setValue(1);
            subject.complete();
            assertThatIllegalStateException().isThrownBy(() -> subject.setValue(2));
        }
        assertThat(Trace.of(publish)).hasToString("|");
        assertThat(Trace.of(behavior)).hasToString("1 |");
        for (Subject<Integer> subject : List.of(Publishers.<Integer>publishSubject(), behaviorSubject(0))) {
            subject.fail(new Exception("x"));
            assertThat(Trace.of(subject)).hasToString("!x");
        }
    }

    @Test
    void throwingSubscriberIsDroppedAndTheOthersGoOnInOrder() {
        Subject<Integer> subject = publishSubject();
        List<String> log = new ArrayList<>();
        subject.subscribe(manager, n -> log.add("a" + n));
        subject.subscribe(manager, _ -> {
            throw new IllegalStateException("bug");
        });
        subject.subscribe(manager, n -> log.add("b" + n));
        assertThatThrownBy(() -> subject.setValue(1)).hasMessage("bug");
        subject.setValue(2);
        assertThat(log).containsExactly("a1", "b1", "a2", "b2");
    }

    @Test
    void emittingFromACallbackIsQueued() {
        Subject<Integer> subject = behaviorSubject(0);
        List<Integer> seen = new ArrayList<>();
        subject.subscribe(manager, n -> {
            if (n < 100_000) {
                subject.setValue(n + 1);
            }
            seen.add(n);
        });
        assertThat(seen).isEqualTo(IntStream.rangeClosed(0, 100_000).boxed().toList());
    }

    @Test
    void emittingFromAnotherThreadDuringACallbackIsQueued() {
        Subject<Integer> subject = publishSubject();
        List<Integer> seen = new ArrayList<>();
        subject.subscribe(manager, n -> {
            if (n == 1) {
                CompletableFuture.runAsync(() -> subject.setValue(2)).join();
            }
            seen.add(n);
        });
        subject.setValue(1);
        assertThat(seen).containsExactly(1, 2);
    }

    @Test
    void withoutDemandBehaviorKeepsTheLatestAndPublishBuffersUpToItsLimit() {
        Subject<Integer> behavior = behaviorSubject(0);
        Trace<?> latest = Trace.of(behavior, 0);
        List.of(1, 2).forEach(behavior::setValue);
        latest.subscription.request(5);
        assertThat(latest).hasToString("2");

        Subject<Integer> publish = publishSubject();
        Trace<?> stalled = Trace.of(publish, 0);
        Trace<?> slow = Trace.of(publish, 0);
        IntStream.range(0, 65_536).forEach(publish::setValue);
        slow.subscription.request(2);
        assertThat(stalled.error).isNull();
        publish.setValue(-1);
        assertThat(stalled.error).hasMessageContaining("65536 values behind");
        assertThat(slow).hasToString("0 1");
    }

    @Test
    void errorWithNoCallbackGoesToTheUncaughtExceptionHandler() throws InterruptedException {
        var failure = new Exception("x");
        List<Throwable> reported = new ArrayList<>();
        Thread.ofPlatform()
                .uncaughtExceptionHandler((_, thrown) -> reported.add(thrown))
                .start(() -> error(failure).subscribe(manager, _ -> {}))
                .join();
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void simpleSourcesEmitWhatTheyHold() {
        assertThat(Trace.of(range(3, 6))).hasToString("3 4 5 |");
        assertThat(Trace.of(range(3, 6), 2)).hasToString("3 4");
        assertThat(Trace.of(empty(), 0)).hasToString("|");
        assertThat(Trace.of(never())).hasToString("");
        assertThat(Trace.of(fromIterable(Arrays.asList(1, null))).toString()).startsWith("1 !An element");
    }

    @Test
    void badInputIsRefusedAtTheCall() {
        BehaviorSubject<Integer> subject = behaviorSubject(1);
        List<Runnable> nulls = List.of(
                () -> subject.setValue(null),
                () -> subject.fail(null),
                () -> just(1, null),
                () -> behaviorSubject(null),
                () -> subject.startWith(null),
                () -> subject.map(null),
                () -> subject.debounce(null),
                () -> Trace.of(subject.map(_ -> null)),
                () -> Trace.of(subject.switchMap(_ -> null)));
        assertThat(nulls)
                .allSatisfy(call ->
                        assertThatNullPointerException().isThrownBy(call::run).withMessageContaining("null"));
        List<Runnable> ranges = List.of(
                () -> subject.take(-1),
                () -> subject.skip(-1),
                () -> subject.sample(ofMillis(0)),
                () -> subject.delay(ofMillis(-1)),
                () -> subject.retryBackoff(1, ofMillis(1), ofMillis(1), 2));
        assertThat(ranges)
                .allSatisfy(call -> assertThatIllegalArgumentException().isThrownBy(call::run));
        assertThat(subject.hasSubscribers()).isFalse();
        assertThat(Trace.of(subject)).hasToString("1");
    }
}
