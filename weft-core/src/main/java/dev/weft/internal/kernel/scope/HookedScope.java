package dev.weft.internal.kernel.scope;

import dev.weft.Action;
import dev.weft.internal.kernel.job.CancellationListener;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CancellationHook;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The job of an {@code onCancel}, whose cancellation runs a hook in place of interrupting the body. */
final class HookedScope extends Scope {
    private enum Stage {
        NEW,
        ARMED,
        FIRED,
        DISARMED
    }

    /**
     * <pre>
     * NEW -> ARMED         the body is about to begin
     * ARMED -> FIRED       the job was cancelled before the body ended; the hook runs
     * ARMED -> DISARMED    the body ended first; the hook never runs
     * </pre>
     */
    private final AtomicReference<Stage> stage = new AtomicReference<>(Stage.NEW);

    private final CancellationHook hook;

    HookedScope(@Nullable JobNode parent, Context context, Action<?> hook) {
        super(parent, context, HOOKED);
        this.hook = new CancellationHook(this, Thread.currentThread(), hook);
    }

    /** Whether a hook has been set off against the job's body, so that what the body throws is its answer. */
    static boolean hasAborted(JobNode body) {
        for (JobNode job = body; job != null && job.is(HOOKED); job = job.parent()) {
            if (job instanceof HookedScope hooked && hooked.stage.get() == Stage.FIRED) {
                return body.isCancelled();
            }
        }
        return false;
    }

    /** Once the hook is armed the body runs, whatever happens: the hook may be waiting for it. */
    @Override
    void open(CoroutineRunner runner) {
        runner.ensureActive();
        stage.set(Stage.ARMED);
        watch(new CancellationListener() {
            @Override
            protected void onCancelled() {
                fire();
            }
        });
    }

    private void fire() {
        if (stage.compareAndSet(Stage.ARMED, Stage.FIRED)) {
            hook.start();
        }
    }

    @Override
    void onBodyEnded() {
        if (isCancelled()) {
            fire(); // the body may have seen the cancellation before the listener did
        } else {
            stage.compareAndSet(Stage.ARMED, Stage.DISARMED);
        }
    }

    @Override
    void close(CoroutineRunner runner) {
        if (stage.get() == Stage.FIRED) {
            markCutShort();
            hook.awaitEnd();
        }
    }
}
