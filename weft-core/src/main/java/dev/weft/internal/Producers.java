package dev.weft.internal;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.Coroutines;
import org.jspecify.annotations.Nullable;

/** For coroutines that feed a channel, whose failure must not overtake the values that they have sent. */
public final class Producers {
    private Producers() {}

    /** Runs the body and waits for what it launches. A failure is returned; cancellation is thrown. */
    public static @Nullable Throwable failureOf(Action<?> body) {
        try {
            Coroutines.coroutineScope(body);
            return null;
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable thrown) {
            return thrown;
        }
    }
}
