package dev.weft.flow;

import static dev.weft.Coroutines.delay;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StateFlowTest extends HotFixture {
    private final MutableStateFlow<Integer> state = MutableStateFlow.of(0);

    @Test
    void slowSubscriberSkipsToTheLatestAndSeesNoRepeat() {
        runTest(() -> {
            subscribe("", state.asStateFlow(), 10);
            state.setValue(1);
            state.setValue(2);
            delay(15);
            state.setValue(3);
            state.setValue(2);
            delay(15);
            state.setValue(null);
            delay(1);
        });
        assertTrace("0@0 2@10 null@30");
    }

    @Test
    void writesCompareByEquality() {
        List<Integer> original = List.of(1);
        var lists = MutableStateFlow.of(original);
        lists.setValue(Arrays.asList(1));
        assertThat(lists.value()).isSameAs(original);
        assertThat(lists.compareAndSet(List.of(2), List.of(3))).isFalse();
        assertThat(lists.compareAndSet(Arrays.asList(1), List.of(3))).isTrue();
        assertThat(lists.replayCache()).containsExactly(List.of(3));
    }

    @Test
    void updateRunsAgainAfterAnotherWrite() {
        assertThat(state.getAndUpdate(value -> {
                    state.setValue(5);
                    return value + 1;
                }))
                .isEqualTo(5);
        assertThat(state.updateAndGet(value -> value * 2)).isEqualTo(12);
    }

    @Test
    void derivedStateIsCurrentWithNoScopeAndEmitsDistinctValues() {
        var other = MutableStateFlow.of("x");
        StateFlow<String> label = state.mapState(value -> value / 10).combineState(other, (tens, name) -> name + tens);
        state.setValue(10);
        assertThat(label.value()).isEqualTo("x1").isSameAs(label.value());
        runTest(() -> {
            subscribe("", label, 0);
            assertThat(other.subscriptionCount().value()).isOne();
            state.setValue(11);
            delay(1);
            other.setValue("y");
            delay(1);
            state.setValue(20);
            delay(1);
        });
        assertTrace("x1@0 y1@1 y2@2");
        assertThat(other.subscriptionCount().value()).isZero();
    }

    @Test
    void failingMapperEndsOnlyItsSubscription() {
        assertThatThrownBy(() -> state.mapState(value -> 1 / value).first()).isInstanceOf(ArithmeticException.class);
        assertThat(state.subscriptionCount().value()).isZero();
    }

    @Test
    void firstValueIsReadAfterTheSubscriptionAction() {
        assertThat(state.onSubscription(_ -> state.setValue(1)).first()).isOne();
    }

    @Test
    void idleSubscriberKeepsNoOldValue() {
        runTest(() -> {
            var objects = MutableStateFlow.<Object>of("initial");
            subscribe("", objects, 0);
            subscribe("", objects.mapState(_ -> "same"), 0);
            WeakReference<Object> old = emitWatched(objects);
            emitWatched(objects);
            assertForgotten(old);
        });
    }

    @Test
    void misuseIsRefused() {
        assertThatThrownBy(state::resetReplayCache).hasMessageContaining("Use setValue");
        assertThatThrownBy(() -> state.mapState(null)).hasMessage("mapper must not be null");
        assertThat(state.asStateFlow()).isNotInstanceOf(MutableSharedFlow.class);
    }
}
