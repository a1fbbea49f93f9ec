package dev.weft;

import java.util.SplittableRandom;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/**
 * Gives the rounds of a test the seeds 1, 2, 3 and so on, and names the last of them if the test fails or times out.
 * With {@code -Dweft.seed=N}, every round has that seed. A seed fixes what is drawn, not how real threads interleave.
 *
 * <p>Keep it in an instance field marked {@code @RegisterExtension}.
 */
public final class Seeds implements TestExecutionExceptionHandler {
    private final Long only;
    private volatile Long current;

    public Seeds() {
        this(System.getProperty("weft.seed"));
    }

    Seeds(String only) {
        try {
            this.only = only == null ? null : Long.valueOf(only);
        } catch (NumberFormatException notANumber) {
            throw new IllegalArgumentException("weft.seed must be a whole number, but is \"" + only + "\"", notANumber);
        }
    }

    /**
     * Begins a round. Give each coroutine or thread a {@link SplittableRandom#split split} of its own: a shared
     * generator would deal its numbers by who comes first, and its synchronization could hide a race.
     */
    public SplittableRandom nextRound() {
        long next = current == null ? 1 : current + 1;
        long seed = only == null ? next : only;
        current = seed;
        return new SplittableRandom(seed);
    }

    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        Long seed = current;
        if (seed == null) {
            throw failure;
        }
        throw new AssertionError(
                "Failed with seed " + seed + "; -Dweft.seed=" + seed + " repeats that round: " + failure, failure);
    }
}
