package dev.weft.internal.diagnostics;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import dev.weft.internal.time.CoarseClock;
import dev.weft.internal.util.Stacks;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a job is doing, as seen from any thread.
 *
 * @param summary a few words
 * @param stack where its body is; empty unless it is the innermost job of its runner
 */
@SuppressWarnings("ReferenceEquality")
record Activity(String summary, Stack stack) {
    private static final String TURN = "waiting for a turn";

    /**
     * A stack as a dump shows it.
     *
     * @param frames those that mean something to the author
     * @param call the method through which it last entered the JDK
     */
    record Stack(List<StackTraceElement> frames, boolean isSuspended, boolean isInNativeIo, String call, long shape) {
        static final Stack NONE = new Stack(List.of(), false, false, "", 0);

        static Stack of(List<StackTraceElement> raw) {
            List<StackTraceElement> frames = Stacks.tidy(raw);
            return new Stack(
                    frames,
                    Stacks.isSuspended(raw),
                    Stacks.isInNativeIo(raw),
                    Stacks.innermostCall(raw),
                    Shape.ofText(frames.toString()));
        }
    }

    /** Reads activities. Most jobs stand where others do, so they share what it has worked out. */
    static final class Reader {
        private static final int MAX_KNOWN = 10_000;

        private final Map<List<StackTraceElement>, Stack> known = new HashMap<>();

        /** A large dump takes seconds, and all its ages are those at its beginning. */
        private final int beginning = CoarseClock.read();

        Duration ageOf(JobNode job) {
            return CoarseClock.between(job.birth(), beginning);
        }

        Activity of(JobNode job) {
            var view = new JobView(job);
            if (view.hasEnded()) {
                return new Activity("ended", Stack.NONE);
            }
            if (view.inner() instanceof JobNode inner) {
                return new Activity("waiting for its inner " + inner.label(), Stack.NONE);
            }
            if (view.isBodyDone()) {
                return new Activity("waiting for its children", stackOfCaller(view));
            }
            if (view.isPassive()) {
                return new Activity(view.hasStarted() ? "open" : "not started", Stack.NONE);
            }
            JobView.Stack seen = view.stack();
            if (seen == null) {
                return new Activity(view.isBodyDone() ? "ending" : TURN, Stack.NONE);
            }
            Stack stack = read(seen.frames());
            return new Activity(summary(view.currentWait(), stack, seen.blocked()), stack);
        }

        /** A scope function that waits for its children has let go of its runner, but its caller has not. */
        private Stack stackOfCaller(JobView scope) {
            return scope.caller() instanceof JobView caller
                            && caller.stack() instanceof JobView.Stack stack
                            && caller.inner() == scope.job()
                    ? read(stack.frames())
                    : Stack.NONE;
        }

        private Stack read(List<StackTraceElement> raw) {
            if (known.size() == MAX_KNOWN) {
                known.clear();
            }
            return raw.isEmpty() ? Stack.NONE : known.computeIfAbsent(raw, Stack::of);
        }
    }

    private static String summary(JobView.@Nullable Wait wait, Stack stack, boolean threadStands) {
        if (wait != null) {
            return "waiting for " + wait.describe();
        }
        if (stack.isSuspended) {
            return TURN;
        }
        return (threadStands || stack.isInNativeIo) && stack != Stack.NONE ? "blocked in " + stack.call : "running";
    }
}
