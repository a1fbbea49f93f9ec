package dev.weft.internal.kernel.scope;

import dev.weft.Task;
import dev.weft.ThrowingFunction;
import dev.weft.internal.kernel.job.CancellationListener;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CancellationHook;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.ProcessTree;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The job of a {@code withProcess}. Its processes are ended when it is cancelled, or else after its children. */
public final class ProcessScope extends Scope {
    private final AtomicBoolean ending = new AtomicBoolean();
    private @Nullable ProcessTree tree;
    private @Nullable CancellationHook ender;

    /** Whether a process was still running when they were ended. */
    private volatile boolean anyWasRunning = true;

    private ProcessScope(@Nullable JobNode parent, Context context) {
        super(parent, context, 0);
    }

    @SuppressWarnings("unchecked") // the task throws an IOException or an X
    public static <T extends @Nullable Object, X extends Exception> T run(
            ProcessBuilder builder, ThrowingFunction<Process, T, X> body) throws IOException, X {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        var scope = new ProcessScope(Scopes.scopeOf(runner), Scopes.contextOf(runner));
        Task<T, Exception> task = () -> body.apply(scope.start(builder));
        return Scopes.<T, X>run(runner, scope, (Task<T, X>) task);
    }

    /** Whether the job threw this because its process was taken away: anything from the body, or I/O from a child. */
    static boolean explains(JobNode thrower, Throwable thrown) {
        boolean isIo = thrower.isCancelled() && Failure.hasCause(thrown, IOException.class::isInstance);
        for (JobNode job = thrower; job != null && job.isCancelled(); job = job.parent()) {
            if (job instanceof ProcessScope scope && scope.ending.get()) {
                return true;
            }
            if (!isIo && !job.is(SCOPED)) {
                break;
            }
        }
        return false;
    }

    private Process start(ProcessBuilder builder) throws IOException {
        ProcessTree started = ProcessTree.start(builder);
        var hook = new CancellationHook(this, Thread.currentThread(), () -> anyWasRunning = started.end());
        tree = started;
        ender = hook;
        watch(new CancellationListener() {
            @Override
            protected void onCancelled() {
                end(hook);
            }
        });
        return started.process();
    }

    /** Returns whether this call was the first. */
    private boolean end(CancellationHook hook) {
        boolean first = !ending.getAndSet(true);
        if (first) {
            hook.start();
        }
        return first;
    }

    @Override
    void close(CoroutineRunner runner) {
        if (tree != null && ender != null) {
            boolean byCancellation = !end(ender);
            ender.awaitEnd();
            tree.release();
            if (byCancellation && anyWasRunning) {
                markCutShort(); // the body has taken the end of a pipe for the end of the output
            }
        }
    }
}
