package dev.weft.resilience4j;

import dev.weft.Coroutines;
import dev.weft.Task;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The scope of one call. It is that of a timeout which never expires, so the call ends by the same rule as a timeout
 * around it. A whole result comes out, even after a cancellation. A result that was cut short, and whatever the
 * interrupt made the body throw, come out as a {@link dev.weft.CancelledError}.
 */
final class CallScope {
    private CallScope() {}

    static <T extends @Nullable Object, X extends Exception> T run(Task<T, X> body) throws X {
        return Coroutines.withTimeout(ChronoUnit.FOREVER.getDuration(), body);
    }
}
