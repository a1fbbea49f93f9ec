package dev.weft.internal.kernel.runner;

import dev.weft.internal.kernel.job.JobNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Who makes a call, as a lock sees it: a coroutine, the same in all its scope functions, or else a thread, the same in
 * the outermost scope functions that it calls.
 */
@SuppressWarnings("ReferenceEquality")
public final class Caller {
    private final Object identity;
    private final @Nullable JobNode job;

    private Caller(Object identity, @Nullable JobNode job) {
        this.identity = identity;
        this.job = job;
    }

    /** The caller, given its {@linkplain CoroutineRunner#current runner}. */
    public static Caller of(@Nullable CoroutineRunner runner) {
        if (runner == null) {
            return new Caller(Thread.currentThread(), null);
        }
        CoroutineRunner origin = runner;
        JobNode root = runner.root();
        // A cross-thread scope is on a runner of its own, while the one that called it waits.
        while (root.is(JobNode.SCOPED)
                && !root.sharesCallersStack()
                && root.parent() instanceof JobNode outer
                && CoroutineRunner.of(outer) instanceof CoroutineRunner calling
                && calling.rootIfAny() instanceof JobNode callingRoot) {
            origin = calling;
            root = callingRoot;
        }
        return new Caller(root.sharesCallersStack() ? origin.thread : root, root);
    }

    /** What {@link #from} can make the caller of later. For most coroutines this allocates nothing. */
    public static Object token(@Nullable CoroutineRunner runner) {
        JobNode root = runner == null ? null : runner.rootIfAny();
        return root != null && !root.is(JobNode.SCOPED) ? root : of(runner);
    }

    public static Caller from(Object token) {
        return token instanceof JobNode coroutine ? new Caller(coroutine, coroutine) : (Caller) token;
    }

    /** The coroutine, or the outermost scope that the thread was in; {@code null} if it was in none. */
    public @Nullable JobNode job() {
        return job;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Caller caller && identity == caller.identity;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(identity);
    }

    @Override
    public String toString() {
        if (identity instanceof Thread thread && (job == null || job.isCompleted())) {
            return "thread " + thread.getName() + "#" + thread.threadId();
        }
        JobNode holder = Objects.requireNonNull(job);
        return holder.label() + (holder.isCompleted() ? " (ended)" : "");
    }
}
