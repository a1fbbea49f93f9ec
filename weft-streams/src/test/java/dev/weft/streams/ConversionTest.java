package dev.weft.streams;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class ConversionTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<Object> seen = new ArrayList<>();
    private final RuntimeException failure = new IllegalStateException("failure");
    private final Subject<Integer> subject = Publishers.publishSubject();
    private final MutableStateFlow<Integer> state = MutableStateFlow.of(1);

    private void set(Integer value) {
        state.setValue(value);
        runCurrent();
    }

    @Test
    void flowGetsABurstThatIsLongerThanItsDemand() {
        runTest(() -> {
            var values = async(() -> subject.asFlow().toList());
            runCurrent();
            Flow.range(0, 500).collect(subject::setValue);
            subject.complete();
            assertThat(values.await()).isEqualTo(Flow.range(0, 500).toList());
        });
    }

    @Test
    void subscriberThatCancelsCanStillWait() {
        runTest(() -> {
            for (Publisher<Integer> source : List.of(Publishers.fromStateFlow(state), Publishers.fromFlow(state))) {
                var own = new CancellableManager();
                source.filter(value -> value == 2).subscribe(own, value -> {
                    own.cancel();
                    delay(10);
                    seen.add(value);
                });
            }
            runCurrent();
            set(2);
            delay(20);
            assertThat(seen).containsExactly(2, 2);
        });
    }

    @Test
    void bugInAProcessorFailsTheFlowAfterTheEarlierValues() {
        Flow<Integer> flow = Publishers.just(1, 0).map(value -> 1 / value).asFlow();
        runTest(() -> assertThatThrownBy(() -> flow.collect(seen::add)).isInstanceOf(ArithmeticException.class));
        assertThat(seen).containsExactly(1);
    }

    @Test
    void cancellingACollectorOrAWaiterUnsubscribes() {
        runTest(() -> {
            for (Runnable waiting : List.<Runnable>of(subject.asFlow()::collect, subject::awaitFirst)) {
                Job job = launch(waiting::run);
                runCurrent();
                assertThat(subject.hasSubscribers()).isTrue();
                job.cancelAndJoin();
                assertThat(subject.hasSubscribers()).isFalse();
            }
        });
    }

    @Test
    void awaitFirstTakesOneValueOrThrows() {
        assertThat(Publishers.range(3, 100).map(seen::add).awaitFirst()).isTrue();
        assertThat(seen).containsExactly(3);
        assertThatThrownBy(Publishers.empty()::awaitFirst).isInstanceOf(NoSuchElementException.class);
        assertThatThrownBy(Publishers.error(failure)::awaitFirst).isSameAs(failure);
    }

    @Test
    void cancellingTheManagerStopsTheFlow() {
        runTest(() -> {
            Flow<Integer> flow = Flow.flow(out -> {
                try {
                    out.emit(1);
                    awaitCancellation();
                } finally {
                    seen.add("stopped");
                }
            });
            Publishers.fromFlow(flow).subscribe(manager, seen::add);
            runCurrent();
            manager.cancel();
            runCurrent();
            assertThat(seen).containsExactly(1, "stopped");
        });
    }

    @Test
    void stateGivesItsValueAtOnceAndThenChangesUntilCancelled() {
        runTest(() -> {
            Publishers.fromStateFlow(state).subscribe(manager, seen::add);
            assertThat(seen).containsExactly(1);
            runCurrent();
            set(2);
            manager.cancel();
            set(3);
            assertThat(seen).containsExactly(1, 2);
            assertThat(state.subscriptionCount().value()).isZero();
        });
    }

    @Test
    void nullStateAndAThrowingDerivedStateBecomeErrors() {
        runTest(() -> {
            for (var source : List.of(state.mapState(value -> value == 0 ? null : value), state.mapState(v -> 1 / v))) {
                state.setValue(1);
                Publishers.fromStateFlow(source).subscribe(manager, seen::add, thrown -> seen.add(thrown.getClass()));
                set(0);
            }
            assertThat(seen).containsExactly(1, NullPointerException.class, 1, ArithmeticException.class);
            assertThat(state.subscriptionCount().value()).isZero();
        });
    }

    @Test
    void subjectFollowsTheStateUntilTheManagerIsCancelled() {
        runTest(() -> {
            BehaviorSubject<Integer> follower = Publishers.behaviorSubjectOf(manager, state);
            follower.subscribe(new CancellableManager(), seen::add);
            set(2);
            manager.cancel();
            set(3);
            assertThat(seen).containsExactly(1, 2);
            assertThat(follower.value()).isEqualTo(2);
            assertThat(state.subscriptionCount().value()).isZero();
        });
    }

    @Test
    void stateFollowsTheSubjectUntilTheManagerIsCancelled() {
        BehaviorSubject<Integer> source = Publishers.behaviorSubject();
        assertThatThrownBy(() -> source.asStateFlow(manager)).hasMessageContaining("has none yet");
        source.setValue(1);
        StateFlow<Integer> follower = source.asStateFlow(manager);
        assertThat(follower.value()).isEqualTo(1);
        source.setValue(2);
        manager.cancel();
        source.setValue(3);
        assertThat(follower.value()).isEqualTo(2);
        assertThat(source.hasSubscribers()).isFalse();
    }
}
