package dev.weft.internal.kernel.scope;

import dev.weft.internal.kernel.job.Closing;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Ends a scope in stages: it takes no new work, lets what it has finish for a while, and cancels the rest. */
final class Shutdown {
    private Shutdown() {}

    /** Returns whether all has ended. The caller must not be cancellable. */
    static boolean run(JobNode scope, Duration grace, Duration cleanup) {
        AtomicInteger lateStarts = Closing.countLateStarts(scope);
        try {
            closeAndFindWork(scope);
            Scopes.withTimeoutOrNull(grace, () -> drain(scope, lateStarts));
        } finally {
            scope.cancel("its scope was shut down");
            Closing.stopCounting(scope); // nothing starts in it any more
        }
        Scopes.withTimeoutOrNull(cleanup, () -> {
            scope.join();
            return true;
        });
        return scope.isCompleted();
    }

    private static boolean drain(JobNode scope, AtomicInteger lateStarts) {
        while (true) {
            int startsBefore = lateStarts.get();
            List<JobNode> work = closeAndFindWork(scope);
            if (work.isEmpty() && lateStarts.get() == startsBefore) {
                return true;
            }
            work.forEach(JobNode::join);
            CoroutineRunner.checkActive();
        }
    }

    /** Closes the scope and the scopes made in it, which never end by themselves. Returns what has started in them. */
    private static List<JobNode> closeAndFindWork(JobNode scope) {
        List<JobNode> work = new ArrayList<>();
        var pending = new ArrayDeque<JobNode>(List.of(scope));
        Closing.close(scope);
        for (JobNode job = pending.poll(); job != null; job = pending.poll()) {
            if (job instanceof ManualJob.OfScope) {
                Closing.close(job);
                job.children().forEach(child -> pending.add((JobNode) child));
            } else if (job.is(JobNode.STARTED) && !job.isCompleted()) {
                work.add(job);
            }
        }
        return work;
    }
}
