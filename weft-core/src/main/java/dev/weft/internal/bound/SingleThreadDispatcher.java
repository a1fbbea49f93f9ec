package dev.weft.internal.bound;

import dev.weft.CloseableDispatcher;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.runner.FiberRunner;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.util.Daemons;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** A thread-bound dispatcher with a thread of its own, which outlives {@link #close} until its coroutines have ended. */
public final class SingleThreadDispatcher extends BoundDispatcher implements CloseableDispatcher {
    private final ExecutorService executor;
    private volatile boolean closed;

    // Confined to the thread.
    private final Set<FiberRunner> runners = new LinkedHashSet<>();
    private boolean drained;

    private SingleThreadDispatcher(String name, ExecutorService executor) {
        super(name, executor);
        this.executor = executor;
    }

    public static SingleThreadDispatcher create(String name) {
        return new SingleThreadDispatcher(name, Executors.newSingleThreadExecutor(task -> Daemons.create(name, task)));
    }

    @Override
    public @Nullable RuntimeException admit(Ready runner) {
        if (drained) {
            return rejection("it has been closed", null);
        }
        runners.add((FiberRunner) runner);
        return null;
    }

    @Override
    public void onEnded(Ready runner) {
        runners.remove((FiberRunner) runner);
        stopIfDone();
    }

    @Override
    public void execute(Runnable task) {
        if (closed) {
            throw rejection("it has been closed", null);
        }
        super.execute(task);
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            executor.execute(this::evictAll); // behind what is queued, which still gets its turn
        }
    }

    private void evictAll() {
        drained = true;
        for (FiberRunner runner : List.copyOf(runners)) {
            Propagation.evict(runner.root(), rejection("it has been closed", null));
        }
        stopIfDone();
    }

    private void stopIfDone() {
        if (drained && runners.isEmpty()) {
            executor.shutdown();
        }
    }
}
