package dev.weft.linearizability;

import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class HotFlowTest {
    @Test
    void statesAndTheirCombinationAreLinearizable() {
        Checks.linearizable(StateSubject.class, StateSpecification.class);
    }

    @Test
    void subscriberOfTwoStatesSeesTheLastWriteToEach() {
        explore(() -> {
            var left = MutableStateFlow.of(0);
            var right = MutableStateFlow.of(0);
            StateFlow<Integer> sum = left.combineState(right, Integer::sum);
            together(() -> sum.first(value -> value == 3), () -> left.setValue(1), () -> right.setValue(2));
            assertEquals(0, left.subscriptionCount().value());
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void countedSubscriberMissesNothingAndItsLeavingFreesTheEmitter(int buffer) {
        explore(() -> {
            var flow = MutableSharedFlow.<Integer>create(0, buffer);
            List<Integer> received = new ArrayList<>();
            together(() -> flow.take(2).collect(received::add), () -> {
                flow.subscriptionCount().first(count -> count == 1);
                for (int value = 1; value <= 4; value++) {
                    flow.emit(value);
                }
            });
            assertEquals(List.of(1, 2), received);
        });
    }

    public static class StateSpecification {
        private int left;
        private int right;

        public void set(int value) {
            left = value;
        }

        public boolean compareAndSet(int expected, int value) {
            boolean matches = left == expected;
            if (matches) {
                left = value;
            }
            return matches;
        }

        public int increment() {
            return right++;
        }

        public int combined() {
            return left * 100 + right;
        }
    }

    @Param(name = "value", gen = IntGen.class, conf = "0:2")
    public static class StateSubject {
        private final MutableStateFlow<Integer> left = MutableStateFlow.of(0);
        private final MutableStateFlow<Integer> right = MutableStateFlow.of(0);
        private final StateFlow<Integer> both = left.combineState(right, (high, low) -> high * 100 + low);

        @Operation
        public void set(@Param(name = "value") int value) {
            left.setValue(value);
        }

        @Operation
        public boolean compareAndSet(@Param(name = "value") int expected, @Param(name = "value") int value) {
            return left.compareAndSet(expected, value);
        }

        @Operation
        public int increment() {
            return right.getAndUpdate(value -> value + 1);
        }

        @Operation
        public int combined() {
            return both.value();
        }
    }
}
