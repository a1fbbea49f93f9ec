package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.test.TestCoroutines.cancelSomewhere;
import static dev.weft.test.TestCoroutines.exploreCancellations;
import static dev.weft.test.TestCoroutines.exploreSchedules;

/** Runs one test body with a cancellation at each wait of its block, and then undisturbed in many schedules. */
public final class Explored {
    /** Runs the block as a scope, and returns whether it was cancelled. */
    public interface Somewhere {
        boolean cancel(Action<?> block) throws Exception;
    }

    private Explored() {}

    public static void everyWay(int schedules, ThrowingConsumer<Somewhere, ?> body) {
        exploreCancellations(() -> body.accept(block -> cancelSomewhere(block)));
        exploreSchedules(
                schedules,
                () -> body.accept(block -> {
                    coroutineScope(block);
                    return false;
                }));
    }
}
