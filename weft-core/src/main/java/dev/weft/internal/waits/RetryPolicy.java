package dev.weft.internal.waits;

import static dev.weft.internal.util.Arguments.atLeast;
import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Retry;
import dev.weft.Task;
import dev.weft.ThrowingPredicate;
import dev.weft.internal.kernel.Environment;
import dev.weft.internal.kernel.Failures;
import dev.weft.internal.kernel.Scopes;
import dev.weft.internal.kernel.Strand;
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
    public <T extends @Nullable Object, X extends Exception> T run(Task<T, X> body) throws X {
        for (long retries = 0; ; retries++) {
            try {
                // A timeout's scope keeps a result that a cancellation has just missed, which may be a resource.
                return Scopes.withTimeout(NO_LIMIT, body);
            } catch (Exception thrown) {
                if (!pauseForRetry(Failures.original(thrown), retries)) {
                    throw thrown;
                }
            }
        }
    }

    /** Returns false at once if the failure is final, and otherwise true after the pause. */
    public boolean pauseForRetry(Throwable failure, long retries) {
        boolean again = retries < times
                && failure instanceof Exception exception
                && Strand.isCallerActive()
                && !Failures.isCancellation(failure)
                && meetsCondition(exception);
        if (again) {
            Delay.sleep(backoff.nanos(retries, Environment.current().random()));
        }
        return again;
    }

    private boolean meetsCondition(Exception failure) {
        try {
            return condition.test(failure);
        } catch (Exception ofCondition) {
            Failures.keepUnder(ofCondition, failure);
            throw Failures.unchecked(ofCondition);
        }
    }
}
