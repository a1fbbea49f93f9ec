package dev.weft.internal.waits;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.scope.Scopes;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** For coroutines that feed a channel, whose failure must not overtake the values that they have sent. */
public final class Producers {
    private Producers() {}

    /**
     * Runs the body, even in a cancelled coroutine, and waits for what it launches. A failure is returned; cancellation
     * is thrown.
     */
    public static @Nullable Throwable failureOf(Action<?> body) {
        try {
            Scopes.evenIfCancelled(() -> {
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

    /** Runs the body, and then waits for what it has launched only as long as a receiver could still get something. */
    public static void runUntilDrained(FedChannel channel, Action<?> body) throws Exception {
        var drained = new AtomicReference<@Nullable JobNode>();
        try {
            Scopes.evenIfCancelled(() -> {
                body.run();
                JobNode scope = CoroutineRunner.requireScope("channelFlow");
                channel.invokeOnDrained(() -> {
                    drained.set(scope);
                    scope.cancel("its channel was closed and drained");
                });
                return true;
            });
        } catch (CancellationException cancelled) {
            if (!(drained.get() instanceof JobNode scope) || scope.failure() != null) {
                throw cancelled;
            }
        }
    }
}
