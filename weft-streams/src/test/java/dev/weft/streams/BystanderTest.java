package dev.weft.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One subscriber's bug reaches the emitter, and ends no subscription that others depend on. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BystanderTest {
    private final CancellableManager manager = new CancellableManager();
    private final Subject<Integer> subject = Publishers.publishSubject();

    private void throwAt(int fatal, Publisher<Integer> publisher) {
        publisher.subscribe(manager, value -> {
            if (value == fatal) {
                throw new IllegalStateException("at " + value);
            }
        });
    }

    static Stream<Named<UnaryOperator<Publisher<Integer>>>> sharings() {
        return Stream.of(
                named("shared", Publisher::shared),
                named("cold", source -> Publishers.cold(_ -> source)),
                named("refreshable", source -> Publishers.refreshable((_, _) -> source)),
                named("behind stages", source -> source.map(n -> n).take(9).shared()),
                named("shared twice", source -> source.shared().shared()),
                named("behind merge", source -> source.merge(Publishers.never()).shared()),
                named("behind retry", source -> source.retryWhen(it -> it).shared()),
                named(
                        "as the outer of switchMap",
                        source -> source.switchMap(n -> Publishers.just(n)).shared()),
                named(
                        "as the inner of switchMap",
                        source -> Publishers.just(0).switchMap(_ -> source).shared()));
    }

    @ParameterizedTest
    @MethodSource("sharings")
    void bugOfOneSharingSubscriberIsThrownAtTheEmitter(UnaryOperator<Publisher<Integer>> sharing) {
        Publisher<Integer> shared = sharing.apply(subject);
        throwAt(1, shared);
        Trace<Integer> other = Trace.of(shared);
        throwAt(3, shared);

        assertThatThrownBy(() -> subject.setValue(1)).hasMessage("at 1");
        subject.setValue(2);
        other.subscription.cancel();
        assertThatThrownBy(() -> subject.setValue(3)).hasMessage("at 3");

        assertThat(other).hasToString("1 2");
        assertThat(subject.hasSubscribers()).isFalse();
    }

    @Test
    void publisherFromOutsideIsSparedTheBugAsItWouldDropEveryone() {
        List<String> uncaught = new ArrayList<>();
        Thread.currentThread().setUncaughtExceptionHandler((_, bug) -> uncaught.add(bug.getMessage()));
        try (var outside = new SubmissionPublisher<Integer>(Runnable::run, 8)) {
            Publisher<Integer> shared = Publishers.from(outside).shared();
            throwAt(1, shared);
            Trace<Integer> other = Trace.of(shared);
            outside.submit(1);
            outside.submit(2);
            assertThat(other).hasToString("1 2");
            assertThat(uncaught).containsExactly("at 1");
        }
    }

    @Test
    void bugThatComesOutOfSubscribingLeavesTheProcessorRunning() {
        BehaviorSubject<Integer> inner = Publishers.behaviorSubject(0);
        Subject<Integer> later = Publishers.publishSubject();
        throwAt(1, inner);
        Trace<Integer> trace = Trace.of(subject.switchMap(_ -> inner.merge(later)));
        trace.afterValue = value -> {
            if (value == 0) {
                inner.setValue(1);
            }
        };

        assertThatThrownBy(() -> subject.setValue(7)).hasMessage("at 1");
        later.setValue(2);
        inner.setValue(3);
        subject.setValue(8);

        assertThat(trace).hasToString("0 1 2 3 3");
    }

    @Test
    void publisherThatThrowsInPlaceOfSubscribingEndsTheProcessor() {
        Trace<Integer> trace = Trace.of(subject.<Integer>switchMap(_ -> _ -> {
            throw new IllegalStateException("broken");
        }));
        assertThatThrownBy(() -> subject.setValue(1)).hasMessage("broken");
        assertThat(trace).hasToString("!broken");
        assertThat(subject.hasSubscribers()).isFalse();
    }
}
