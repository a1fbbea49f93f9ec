package dev.weft.internal.kernel.scope;

import dev.weft.Action;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Closing;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.JobRunner;
import dev.weft.internal.util.Arguments;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A job seen as a place to launch coroutines. */
public final class JobScope implements CoroutineScope {
    public static final JobScope GLOBAL = new JobScope(null);

    private final @Nullable JobNode job;

    private JobScope(@Nullable JobNode job) {
        this.job = job;
    }

    public static JobScope of(JobNode job) {
        return new JobScope(job);
    }

    public static JobScope create(CoroutineContext context, boolean supervised) {
        return of(ManualJob.ofScope(null, Context.ROOT.plus(context).in(Environment.current()), supervised));
    }

    /** The scope's job; {@code null} for the global scope. */
    public static @Nullable JobNode jobOf(CoroutineScope scope) {
        return ((JobScope) scope).job;
    }

    /** A supervised scope that the given one waits for until it is cancelled, even while nothing runs in it. */
    public static JobScope heldOpenIn(CoroutineScope parent) {
        JobNode own = ManualJob.ofScope(jobOf(parent), Context.of(parent.context()), true);
        own.holdParentOpen();
        return of(own);
    }

    /** A free-standing scope in exactly this context. */
    public static JobScope supervised(Context context) {
        return of(ManualJob.ofScope(null, context, true));
    }

    @Override
    public JobNode job() {
        if (job == null) {
            throw new IllegalStateException("The global scope has no job, and cannot be cancelled or closed. "
                    + "Make a scope of your own with CoroutineScope.create");
        }
        return job;
    }

    @Override
    public Context context() {
        return job != null ? job.context() : Context.ROOT;
    }

    @Override
    public boolean isActive() {
        return job == null || (job.isActive() && (!job.is(JobNode.CLOSING) || Closing.isCallerInside(job)));
    }

    @Override
    public Job launch(CoroutineContext context, Start start, Action<?> body) {
        return tracked(LaunchedCoroutine.launch(job, contextOfChild(context), start, body));
    }

    @Override
    public Job launchDaemon(CoroutineContext context, Action<?> body) {
        return tracked(LaunchedCoroutine.launchDaemon(job, contextOfChild(context), body));
    }

    @Override
    public <T extends @Nullable Object> Deferred<T> async(CoroutineContext context, Start start, Callable<T> body) {
        return tracked(AsyncCoroutine.async(job, contextOfChild(context), start, body));
    }

    @Override
    public CoroutineScope child(CoroutineContext context) {
        return of(ManualJob.ofScope(job, contextOfChild(context), false));
    }

    @Override
    public CoroutineScope supervisedChild(CoroutineContext context) {
        return of(ManualJob.ofScope(job, contextOfChild(context), true));
    }

    @Override
    public void reportFailure(Throwable failure) {
        Failures.report(job, Failures.original(Arguments.notNull(failure, "failure")));
    }

    /** Whether this is no coroutine's scope, so that its coroutines join the test, if any, that launches them. */
    private boolean isFreeStanding() {
        return job == null || job.is(JobNode.BODILESS);
    }

    private Context contextOfChild(CoroutineContext extra) {
        Context own = context();
        return (isFreeStanding() ? own.in(Environment.current().hostFor(own.environment())) : own).plus(extra);
    }

    private <J extends Job> J tracked(J coroutine) {
        if (isFreeStanding() && coroutine instanceof JobNode node) {
            node.context().environment().track(node);
        }
        return coroutine;
    }

    @Override
    public void cancel() {
        job().cancel();
    }

    @Override
    public void close() {
        JobNode own = jobToWaitFor("close()");
        own.cancel();
        Scopes.shield(() -> {
            own.join();
            return true;
        });
    }

    @Override
    public boolean shutdown(Duration grace, Duration cleanup) {
        Arguments.nonNegativeNanos(grace, "grace");
        Arguments.nonNegativeNanos(cleanup, "cleanup");
        JobNode own = jobToWaitFor("shutdown()");
        return Scopes.shield(() -> Shutdown.run(own, grace, cleanup));
    }

    private JobNode jobToWaitFor(String method) {
        JobNode own = job();
        if (JobRunner.isCallerUnder(own)) {
            throw new IllegalStateException(
                    method + " was called inside " + own + ", and would wait for itself. Call cancel() there");
        }
        return own;
    }

    @Override
    public String toString() {
        return job == null ? "CoroutineScope(global)" : "CoroutineScope(" + job + ")";
    }
}
