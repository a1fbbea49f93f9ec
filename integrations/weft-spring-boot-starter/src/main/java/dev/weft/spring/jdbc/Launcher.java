package dev.weft.spring.jdbc;

import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.flow.Flow;
import org.jspecify.annotations.Nullable;

/** Who has launched a coroutine. It tells the launcher's own child from work that was given to another scope. */
final class Launcher {
    private final @Nullable Job job;

    /** A flow that is collected outside any scope has children without a parent, as the global scope has. */
    private final boolean isFlowOutsideScope;

    private @Nullable Boolean answer;

    private Launcher(@Nullable Job job, boolean isFlowOutsideScope) {
        this.job = job;
        this.isFlowOutsideScope = isFlowOutsideScope;
    }

    static Launcher current() {
        return Coroutines.isInCoroutine()
                ? new Launcher(Coroutines.currentJob(), false)
                : new Launcher(null, isInFlow());
    }

    private static boolean isInFlow() {
        String flows = Flow.class.getPackageName() + ".";
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(flows)));
    }

    /** The coroutine must first ask before its body begins. */
    boolean hasCallerAsChild() {
        if (answer == null) {
            answer = Coroutines.currentJob().parent() instanceof Job parent
                    ? isLauncherOrUnderIt(parent)
                    : isFlowOutsideScope;
        }
        return answer;
    }

    /** A scope that the launcher has made under its own job counts as the launcher's. */
    private boolean isLauncherOrUnderIt(Job parent) {
        for (Job above = parent; above != null; above = above.parent()) {
            if (above.equals(job)) {
                return true;
            }
        }
        return false;
    }
}
