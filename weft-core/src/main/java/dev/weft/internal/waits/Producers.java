package dev.weft.internal.waits;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.internal.kernel.Context;
import dev.weft.internal.kernel.Scopes;
import org.jspecify.annotations.Nullable;

/** For coroutines that feed a channel, whose failure must not overtake the values that they have sent. */
public final class Producers {
    private Producers() {}

    /** Runs the body and waits for what it launches. A failure is returned; cancellation is thrown. */
    public static @Nullable Throwable failureOf(Action<?> body) {
        try {
            Scopes.withContext(Context.EMPTY, () -> {
                body.run();
                return true;
            });
            return null;
        } catch (CancelledError cancellation) {
            throw cancellation;
        } catch (Throwable thrown) {
            return thrown;
        }
    }
}
