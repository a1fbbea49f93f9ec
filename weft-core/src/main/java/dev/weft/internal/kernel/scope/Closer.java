package dev.weft.internal.kernel.scope;

import dev.weft.internal.engine.Workers;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.LastWork;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import org.jspecify.annotations.Nullable;

/** The last child of a job, which closes one of the job's resources. It runs even if the job is cancelled. */
public final class Closer extends Coroutine {
    private final JobNode owner;
    private final AutoCloseable resource;
    private volatile boolean begun;

    private Closer(JobNode owner, AutoCloseable resource) {
        super(owner, owner.context(), STARTED | ATOMIC | CLOSER);
        this.owner = owner;
        this.resource = resource;
    }

    /** Has the caller's scope close the resource. If that cannot be arranged, it is closed at once. */
    public static void register(AutoCloseable resource) {
        try {
            JobNode owner = CoroutineRunner.requireScope("closeWithScope");
            var closer = new Closer(owner, resource);
            owner.addLastWork(new LastWork() {
                @Override
                protected void begin() {
                    closer.attach();
                    closer.onStart();
                }
            });
        } catch (RuntimeException refusal) {
            try {
                resource.close();
            } catch (Exception failure) {
                Failures.keepUnder(refusal, failure);
            }
            throw refusal;
        }
    }

    @Override
    @Nullable
    Object callBody() {
        begun = true;
        try {
            return Scopes.shield(() -> {
                resource.close();
                return true;
            });
        } catch (Throwable failure) {
            Propagation.fail(owner, Failures.original(failure)); // it is the owner's own, even if that supervises
            return null;
        }
    }

    /** Its dispatcher has refused it, but the resource must be closed all the same. */
    @Override
    public void abandon(RuntimeException cause) {
        Workers.execute(() -> {
            if (!begun) {
                callBody();
            }
            super.abandon(cause);
        });
    }

    @Override
    protected String kind() {
        return "closer";
    }
}
