package dev.weft.soak;

import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;

import dev.weft.Task;
import dev.weft.TimedOutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of {@code withTimeout} or {@code withTimeoutOrNull}, and the rules that its answer must keep. */
final class TimedCall {
    enum Outcome {
        IN_TIME,
        /** The time was up when the block ended, and its result was kept. */
        LATE,
        TIMED_OUT
    }

    /** For how long a timeout holds its interrupt back from a call that ignores interrupts. */
    private static final Duration INTERRUPT_HELD_BACK = Duration.ofMillis(300);

    final TimedRound round;
    final Choices choices;

    private Duration timeout = Duration.ZERO;
    private Duration took = Duration.ZERO;
    private Outcome outcome = Outcome.TIMED_OUT;
    private boolean endedLate;

    TimedCall(TimedRound round, Choices choices) {
        this.round = round;
        this.choices = choices;
    }

    /** Draws a time from a microsecond up. Timeouts and what they race have the same times, so either may win. */
    Duration someTime() {
        return choices.micros(choices.oneIn(32) ? 4_000 : 250);
    }

    /** Starts the other party of the operation, which acts once after some time. */
    <T> CompletableFuture<T> peer(Supplier<T> action) {
        return Peers.after(someTime(), action);
    }

    /** Runs the block under a random timeout. Returns its result, or null if the caller was told of a timeout. */
    <T> @Nullable T run(Task<T, Exception> block) throws Exception {
        return run(someTime(), block);
    }

    <T> @Nullable T run(Duration limit, Task<T, Exception> block) throws Exception {
        timeout = limit;
        long start = System.nanoTime();
        T result = underTimeout(() -> {
            T made = block.call();
            endedLate = !isActive();
            return made;
        });
        took = Duration.ofNanos(System.nanoTime() - start);
        outcome = result == null ? Outcome.TIMED_OUT : endedLate ? Outcome.LATE : Outcome.IN_TIME;
        require(result != null || took.compareTo(limit) >= 0, "the caller was told of a timeout before it was due");
        require(!Thread.currentThread().isInterrupted(), "an interrupt outlived its timeout");
        return result;
    }

    /** For a block that has a limit of its own inside, and met that. */
    void countAsTimedOut() {
        outcome = Outcome.TIMED_OUT;
    }

    Outcome outcome() {
        return outcome;
    }

    /** The rule in both directions: the caller has a result if the effect took place, and only then. */
    void requireResultExactlyIf(boolean done, String effect) {
        requireResultOnlyIf(done, effect);
        if (done && outcome == Outcome.TIMED_OUT) {
            fail("the caller was told of a timeout, but " + effect);
        }
    }

    void requireResultOnlyIf(boolean done, String effect) {
        if (!done && outcome != Outcome.TIMED_OUT) {
            fail("the caller was given a result, but it is not true that " + effect);
        }
    }

    /** The rule for a JDK call that may end by itself just as the interrupt comes, and then count as cut short. */
    void requireResultOfInterruptibleCall(boolean done, String effect) {
        requireResultOnlyIf(done, effect);
        if (done && outcome == Outcome.TIMED_OUT) {
            TimedTally.countRefused(round.plan.op());
        }
    }

    /** Whether the call took so long that even a thread which ignores interrupts may have been sent one. */
    boolean outlastedHeldBackInterrupt() {
        return took.compareTo(timeout.plus(INTERRUPT_HELD_BACK)) >= 0;
    }

    void require(boolean promise, String otherwise) {
        if (!promise) {
            fail(otherwise);
        }
    }

    void fail(String what) {
        round.fail(
                what,
                new AssertionError("seen here, on %s, under a timeout of %s, after %s"
                        .formatted(Thread.currentThread(), timeout, took)));
    }

    private <T> @Nullable T underTimeout(Task<T, Exception> block) throws Exception {
        if (choices.oneIn(2)) {
            return withTimeoutOrNull(timeout, block);
        }
        try {
            return withTimeout(timeout, block);
        } catch (TimedOutException expected) {
            return null;
        }
    }
}
