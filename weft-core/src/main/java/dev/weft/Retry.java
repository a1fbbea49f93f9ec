package dev.weft;

import dev.weft.annotation.CheckReturnValue;
import dev.weft.internal.waits.RetryPolicy;
import java.time.Duration;
import java.util.Optional;

/**
 * Which failures to try again after, how often, and with what pauses. It is immutable, so one policy can serve any
 * number of calls of {@link Coroutines#retry(Retry, Task)}, and of flows.
 *
 * {@snippet :
 * Retry policy = Retry.times(3).backoff(ofMillis(100), ofSeconds(2)).jitter(0.5).when(e -> e instanceof IOException);
 * }
 *
 * <p>No policy, and no retrying operator, retries an {@link Error}, a {@link java.util.concurrent.CancellationException},
 * a failure that an interrupt caused, one with an {@linkplain OutcomeUnknownException unknown outcome},
 * or any failure of a caller that is cancelled.
 */
public sealed interface Retry permits RetryPolicy {
    /**
     * Allows this many retries after the first attempt, with no pause.
     *
     * @throws IllegalArgumentException if {@code times} is negative
     */
    @CheckReturnValue
    static Retry times(long times) {
        return RetryPolicy.of(times);
    }

    /**
     * Pauses before each retry: for {@code firstDelay}, and then twice as long each time, up to {@code maxDelay}.
     *
     * @throws IllegalArgumentException if {@code firstDelay} is not positive, or {@code maxDelay} is less
     */
    @CheckReturnValue
    Retry backoff(Duration firstDelay, Duration maxDelay);

    /**
     * Shortens each pause at random by up to this share of it, so that clients do not return all at once.
     *
     * @throws IllegalArgumentException if {@code fraction} is not from 0 to 1
     */
    @CheckReturnValue
    Retry jitter(double fraction);

    /**
     * Lets a failure say how long to pause, as {@code Retry-After} does. That pause takes the place of the back-off, with
     * no jitter and no upper limit. If the function finds none, the back-off holds.
     */
    @CheckReturnValue
    Retry pauseFrom(ThrowingFunction<? super Exception, Optional<Duration>, ?> pause);

    /**
     * Starts the count and the back-off anew after an attempt that lasted this long. This is for a connection that is
     * kept up for days, and may break any number of times.
     *
     * @throws IllegalArgumentException if {@code lasted} is not positive
     */
    @CheckReturnValue
    Retry resetAfter(Duration lasted);

    /** Retries only failures that meet the condition, and any given before. It sees a checked failure unwrapped. */
    @CheckReturnValue
    Retry when(ThrowingPredicate<? super Exception, ?> condition);
}
