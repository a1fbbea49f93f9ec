package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The overflow has a JVM of its own, so that a runtime it breaks takes no other test along. */
class StackOverflowTest {
    @Test
    void overflowFailsItsCoroutineAndLeavesTheRuntimeWorking() throws Exception {
        assertThat(ChildJvm.run(List.of("-Xss256k"), Overflowing.class))
                .containsExactly("overflowed", "timeout gave null", "child gave 1");
    }

    static final class Overflowing {
        private Overflowing() {}

        public static void main(String[] arguments) {
            try {
                coroutineScope(() -> {
                    launch(() -> awaitCancellation());
                    launch(() -> recurse());
                });
            } catch (StackOverflowError expected) {
                System.out.println("overflowed");
            }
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

        @SuppressWarnings("InfiniteRecursion")
        private static int recurse() {
            return recurse() + 1;
        }
    }
}
