package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case has a JVM of its own, so that a runtime it breaks takes no other test along. */
@Tag("deep")
class StackOverflowTest {
    @ParameterizedTest
    @ValueSource(strings = {"plain", "coroutineScope", "withTimeout"})
    void overflowFailsItsCoroutineAndLeavesTheRuntimeWorking(String recursion) throws Exception {
        assertThat(ChildJvm.run(List.of("-Xss256k"), Overflowing.class, recursion))
                .containsExactly("failed with [java.lang.StackOverflowError]", "timeout gave null", "child gave 1");
    }

    static final class Overflowing {
        private Overflowing() {}

        public static void main(String[] arguments) {
            var outcomes = new TreeSet<String>();
            // Each round starts a frame deeper, so that the stack ends at another place in Weft's code.
            for (int padding = 0; padding < 300; padding++) {
                int frames = padding;
                try {
                    coroutineScope(() -> {
                        launch(() -> awaitCancellation());
                        launch(() -> recurse(frames, arguments[0]));
                    });
                } catch (Throwable thrown) {
                    outcomes.add(thrown.getClass().getName());
                }
            }
            System.out.println("failed with " + outcomes);
            System.out.println("timeout gave "
                    + withTimeoutOrNull(Duration.ofMillis(1), () -> {
                        awaitCancellation();
                        return 0;
                    }));
            System.out.println("child gave "
                    + coroutineScope(() -> async(() -> {
                                delay(1);
                                return 1;
                            })
                            .await()));
        }

        private static int recurse(int padding, String through) {
            if (padding > 0) {
                return recurse(padding - 1, through) + 1;
            }
            return switch (through) {
                case "coroutineScope" -> coroutineScope(() -> recurse(0, through));
                case "withTimeout" -> withTimeout(Duration.ofDays(1), () -> recurse(0, through));
                default -> recurse(0, through) + 1;
            };
        }
    }
}
