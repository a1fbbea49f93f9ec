package dev.weft.internal.waits;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Retry;
import dev.weft.Task;
import dev.weft.ThrowingPredicate;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.util.Backoff;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A {@link Retry}, and the loop that follows it. */
public final class RetryPolicy implements Retry {
    private static final Duration NO_LIMIT = Duration.ofSeconds(Long.MAX_VALUE);

    private final long times;
    private final Backoff backoff;
    private final ThrowingPredicate<? super Exception, ?> condition;

    private RetryPolicy(long times, Backoff backoff, ThrowingPredicate<? super Exception, ?> condition) {
        this.times = times;
        this.backoff = backoff;
        this.condition = condition;
    }

    public static RetryPolicy of(long times) {
        return new RetryPolicy(atLeast(0, times, "times"), Backoff.NONE, _ -> true);
    }

    public static RetryPolicy of(Retry policy) {
        return (RetryPolicy) notNull(policy, "policy");
    }

    @Override
    public Retry backoff(Duration firstDelay, Duration maxDelay) {
        return new RetryPolicy(times, backoff.withDelays(firstDelay, maxDelay), condition);
    }

    @Override
    public Retry jitter(double fraction) {
        return new RetryPolicy(times, backoff.withJitter(fraction), condition);
    }

    @Override
    public Retry when(ThrowingPredicate<? super Exception, ?> further) {
        notNull(further, "condition");
        return new RetryPolicy(times, backoff, failure -> condition.test(failure) && further.test(failure));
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
                this::pauseForRetry);
        if (failure != null) {
            throw (X) failure;
        }
        return (T) result[0];
    }

    /** Returns false at once if the policy gives up, and otherwise true after the pause. */
    public boolean pauseForRetry(Throwable failure, long retries) throws Exception {
        boolean again = retries < times && failure instanceof Exception exception && condition.test(exception);
        if (again) {
            Delay.sleep(backoff.nanos(retries, Environment.current().random()));
        }
        return again;
    }
}
