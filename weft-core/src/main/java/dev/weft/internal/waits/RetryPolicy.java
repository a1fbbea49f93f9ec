package dev.weft.internal.waits;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Retry;
import dev.weft.Task;
import dev.weft.ThrowingBiFunction;
import dev.weft.ThrowingFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.Backoff;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Retry}, and the loop that follows it. */
public final class RetryPolicy implements Retry {
    private static final Duration NO_LIMIT = Duration.ofSeconds(Long.MAX_VALUE);

    private final long times;
    private final Backoff backoff;
    private final ThrowingPredicate<? super Exception, ?> condition;
    private final ThrowingFunction<? super Exception, Optional<Duration>, ?> pauseOf;
    private final long resetNanos;

    private RetryPolicy(
            long times,
            Backoff backoff,
            ThrowingPredicate<? super Exception, ?> condition,
            ThrowingFunction<? super Exception, Optional<Duration>, ?> pauseOf,
            long resetNanos) {
        this.times = times;
        this.backoff = backoff;
        this.condition = condition;
        this.pauseOf = pauseOf;
        this.resetNanos = resetNanos;
    }

    public static RetryPolicy of(long times) {
        return new RetryPolicy(
                atLeast(0, times, "times"), Backoff.NONE, _ -> true, _ -> Optional.empty(), Long.MAX_VALUE);
    }

    public static RetryPolicy of(Retry policy) {
        return (RetryPolicy) notNull(policy, "policy");
    }

    @Override
    public Retry backoff(Duration firstDelay, Duration maxDelay) {
        return new RetryPolicy(times, backoff.withDelays(firstDelay, maxDelay), condition, pauseOf, resetNanos);
    }

    @Override
    public Retry jitter(double fraction) {
        return new RetryPolicy(times, backoff.withJitter(fraction), condition, pauseOf, resetNanos);
    }

    @Override
    public Retry pauseFrom(ThrowingFunction<? super Exception, Optional<Duration>, ?> pause) {
        return new RetryPolicy(times, backoff, condition, notNull(pause, "pause"), resetNanos);
    }

    @Override
    public Retry resetAfter(Duration lasted) {
        return new RetryPolicy(times, backoff, condition, pauseOf, Arguments.positiveNanos(lasted, "lasted"));
    }

    @Override
    public Retry when(ThrowingPredicate<? super Exception, ?> further) {
        notNull(further, "condition");
        return new RetryPolicy(
                times, backoff, failure -> condition.test(failure) && further.test(failure), pauseOf, resetNanos);
    }

    /** Runs the body until it returns, or the policy gives up. */
    @SuppressWarnings({"unchecked", "NullAway"}) // the result and the checked failure came from a Task<T, X>
    public <T extends @Nullable Object, X extends Exception> T run(Task<T, X> body) throws X {
        @Nullable Object[] result = {null};
        Throwable failure = Retries.<RuntimeException>run(
                () -> {
                    try {
                        // A timeout's scope keeps a result that a cancellation has just missed, which may be a
                        // resource.
                        result[0] = Scopes.withTimeout(NO_LIMIT, body);
                        return null;
                    } catch (Exception thrown) {
                        return thrown;
                    }
                },
                begin());
        if (failure != null) {
            throw (X) failure;
        }
        return (T) result[0];
    }

    /** For one run, whose first attempt begins now. It answers false at once to give up, or true after the pause. */
    public ThrowingBiFunction<Throwable, Long, Boolean, Exception> begin() {
        return new Run();
    }

    private final class Run implements ThrowingBiFunction<Throwable, Long, Boolean, Exception> {
        private long attemptBegan = now();
        private long retries;

        @Override
        public Boolean apply(Throwable failure, Long allRetries) throws Exception {
            if (now() - attemptBegan >= resetNanos) {
                retries = 0;
            }
            if (retries >= times || !(failure instanceof Exception exception) || !condition.test(exception)) {
                return false;
            }
            Optional<Duration> asked = notNull(pauseOf.apply(exception), "The result of pauseFrom's function");
            Delay.sleep(
                    asked.isPresent()
                            ? Arguments.nanos(asked.get(), "pause")
                            : backoff.nanos(retries, Environment.current().random()));
            retries++;
            attemptBegan = now();
            return true;
        }

        private long now() {
            return resetNanos == Long.MAX_VALUE
                    ? 0
                    : Environment.current().clock().now();
        }
    }
}
