package dev.weft.internal.diagnostics;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import dev.weft.internal.util.Stacks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job is doing, as seen from any thread.
 *
 * @param summary a few words
 * @param stack where its body is; empty unless it is the innermost job of its runner
 */
@SuppressWarnings("ReferenceEquality")
record Activity(String summary, List<StackTraceElement> stack) {
    private static final String TURN = "waiting for a turn";

    private Activity(String summary) {
        this(summary, List.of());
    }

    static Activity of(JobNode job) {
        var view = new JobView(job);
        if (view.hasEnded()) {
            return new Activity("ended");
        }
        if (view.inner() instanceof JobNode inner) {
            return new Activity("waiting for its inner " + inner.label());
        }
        if (view.isBodyDone()) {
            return new Activity("waiting for its children", stackOfCaller(view));
        }
        if (view.isPassive()) {
            return new Activity(view.hasStarted() ? "open" : "not started");
        }
        JobView.Stack stack = view.stack();
        if (stack == null) {
            return new Activity(view.isBodyDone() ? "ending" : TURN);
        }
        return new Activity(summary(view.currentWait(), stack), Stacks.tidy(stack.frames()));
    }

    private static String summary(JobView.@Nullable Wait wait, JobView.Stack stack) {
        List<StackTraceElement> frames = stack.frames();
        if (wait != null) {
            return "waiting for " + wait.describe();
        }
        if (Stacks.isSuspended(frames)) {
            return TURN;
        }
        boolean blocked = (stack.blocked() || Stacks.isInNativeIo(frames)) && !frames.isEmpty();
        return blocked ? "blocked in " + Stacks.innermostCall(frames) : "running";
    }

    /** A scope function that waits for its children has let go of its runner, but its caller has not. */
    private static List<StackTraceElement> stackOfCaller(JobView scope) {
        return scope.caller() instanceof JobView caller
                        && caller.stack() instanceof JobView.Stack stack
                        && caller.inner() == scope.job()
                ? Stacks.tidy(stack.frames())
                : List.of();
    }
}
