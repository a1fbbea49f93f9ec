package dev.weft.internal.kernel.scope;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.CompletableJob;
import dev.weft.Job;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.job.Roots;
import dev.weft.internal.kernel.runner.Join;
import dev.weft.internal.kernel.runner.RunnableJob;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.StackHeadroom;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A job with no body. */
public abstract class ManualJob extends RunnableJob {
    private ManualJob(@Nullable JobNode parent, Context context, int traits) {
        super(parent, context, traits | BODILESS | STARTED);
    }

    public static CompletableJob plain() {
        return new Plain(null);
    }

    public static CompletableJob plain(Job parent) {
        return attached(new Plain(node(parent)));
    }

    public static <T extends @Nullable Object> CompletableDeferred<T> valued() {
        return new Valued<T>(null);
    }

    public static <T extends @Nullable Object> CompletableDeferred<T> valued(Job parent) {
        return attached(new Valued<T>(node(parent)));
    }

    static JobNode ofScope(@Nullable JobNode parent, Context context, boolean supervised) {
        JobNode scope = attached(new OfScope(parent, context, supervised));
        if (parent == null) {
            Roots.addUntilCompleted(scope);
        }
        return scope;
    }

    private static JobNode node(Job parent) {
        return (JobNode) Arguments.notNull(parent, "parent");
    }

    private static <J extends JobNode> J attached(J job) {
        StackHeadroom.require();
        job.attach();
        return job;
    }

    private static Context contextUnder(@Nullable JobNode parent) {
        return parent == null ? Context.EMPTY : parent.context();
    }

    @Override
    protected boolean keepsFailure() {
        return false;
    }

    public final boolean completeExceptionally(Throwable failure) {
        StackHeadroom.require();
        if (Arguments.notNull(failure, "failure") instanceof CancelledError) {
            // Passed on from a completion handler, most likely.
            return Propagation.cancel(this, "it was cancelled", BODY_DONE);
        }
        return Propagation.fail(this, Failures.original(failure), BODY_DONE);
    }

    /** The job of a {@code CoroutineScope}, which only cancellation or the end of its parent ends. */
    static final class OfScope extends ManualJob {
        private OfScope(@Nullable JobNode parent, Context context, boolean supervised) {
            super(parent, context, ENDS_WITH_PARENT | (supervised ? SUPERVISOR : 0));
        }

        @Override
        protected String kind() {
            return "scope";
        }
    }

    /** A {@link CompletableJob}. */
    public static final class Plain extends ManualJob implements CompletableJob {
        private Plain(@Nullable JobNode parent) {
            super(parent, contextUnder(parent), 0);
        }

        @Override
        public boolean complete() {
            StackHeadroom.require();
            return finish(null);
        }

        @Override
        protected String kind() {
            return "job";
        }
    }

    /**
     * A {@link CompletableDeferred}.
     *
     * @param <T> the result
     */
    public static final class Valued<T extends @Nullable Object> extends ManualJob implements CompletableDeferred<T> {
        private Valued(@Nullable JobNode parent) {
            super(parent, contextUnder(parent), 0);
        }

        @Override
        public boolean complete(T value) {
            StackHeadroom.require();
            return finish(value);
        }

        @Override
        public T await() {
            return Join.<T>awaitResult(this);
        }

        @Override
        public CompletableFuture<T> asCompletableFuture() {
            return JobFuture.<T>of(this);
        }

        @Override
        protected String kind() {
            return "deferred";
        }
    }
}
