package dev.weft.internal.kernel.scope;

import dev.weft.Action;
import dev.weft.TimedOutException;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.StackHeadroom;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A timeout around one block, which expires when somebody says so. In all else it is {@code withTimeout}. */
public final class ManualTimeout {
    private final Duration limit;
    private final String message;

    // Each side writes its own and then reads the other's.
    private volatile @Nullable TimedScope running;
    private volatile boolean expired;

    /** The limit is only for the flight recorder. */
    public ManualTimeout(Duration limit, String message) {
        this.limit = limit;
        this.message = message;
    }

    /**
     * Runs the block, even in a cancelled coroutine.
     *
     * @throws TimedOutException if it has expired and the block was cut short.
     */
    public <X extends Exception> void run(Action<X> block) throws X {
        StackHeadroom.require();
        CoroutineRunner runner = Objects.requireNonNull(CoroutineRunner.current());
        var scope = new TimedScope(runner.scope(), runner.scope().context(), JobNode.ATOMIC, limit, false) {
            @Override
            void open(CoroutineRunner opener) {
                running = this;
                if (expired) {
                    expire();
                }
            }

            @Override
            String message() {
                return message;
            }
        };
        Scopes.run(runner, scope, () -> {
            block.run();
            return true;
        });
    }

    /** Any thread may call this, the timer's too. */
    public void expire() {
        expired = true;
        if (running instanceof TimedScope scope) {
            scope.expire();
        }
    }

    public boolean hasExpired() {
        return expired;
    }
}
