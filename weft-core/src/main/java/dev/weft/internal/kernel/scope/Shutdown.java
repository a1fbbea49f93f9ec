package dev.weft.internal.kernel.scope;

import dev.weft.Cancellable;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Closing;
import dev.weft.internal.kernel.job.Context;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.job.Standby;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Ends a scope in stages: it takes no new work, lets what it has finish for a while, and cancels the rest. */
final class Shutdown {
    private static final String REASON = "its scope was shut down";

    private Shutdown() {}

    /** Returns whether all has ended. The caller must not be cancellable. */
    static boolean run(JobNode scope, Duration grace, Duration cleanup) {
        AtomicInteger lateStarts = Closing.countLateStarts(scope);
        try {
            closeAndFindWork(scope);
            Scopes.withTimeoutOrNull(grace, () -> drain(scope, lateStarts));
        } finally {
            scope.cancel(REASON);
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
            List<JobNode> running = closeAndFindWork(scope);
            List<JobNode> work = running.stream()
                    .filter(job -> !job.is(JobNode.DAEMON) && job.standby() == null)
                    .toList();
            if (!work.isEmpty()) {
                work.forEach(JobNode::join);
            } else if (lateStarts.get() == startsBefore && !awaitSubscribers(running)) {
                return true;
            }
            CoroutineRunner.checkActive();
        }
    }

    /**
     * For when only daemons and shared flows are left. Returns false if no flow has a subscriber. Otherwise it ends the
     * idle ones and the daemons, which may be those subscribers, or waits for the youngest flow, which may be one too.
     */
    private static boolean awaitSubscribers(List<JobNode> running) {
        List<JobNode> idle = running.stream()
                .filter(job -> !(job.standby() instanceof Standby standby) || standby.isIdle())
                .toList();
        if (idle.size() == running.size()) {
            return false;
        }
        if (!idle.isEmpty()) {
            Propagation.cancelTogether(idle, REASON);
            idle.forEach(JobNode::join);
        } else if (running.getLast().standby() instanceof Standby standby) {
            Scopes.withContext(Context.EMPTY, () -> {
                JobNode waiting = CoroutineRunner.requireScope("shutdown");
                Job watcher = LaunchedCoroutine.launch(waiting, waiting.context(), Start.DEFAULT, standby::awaitIdle);
                Cancellable ended = running.getLast().invokeOnCompletion(_ -> watcher.cancel());
                return watcher.invokeOnCompletion(_ -> ended.cancel());
            });
        }
        return true;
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
