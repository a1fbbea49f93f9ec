package dev.weft.internal.waits;

import dev.weft.CancelledError;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.kernel.job.Failure;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Listener;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Join;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.kernel.scope.AsyncCoroutine;
import dev.weft.internal.kernel.scope.LaunchedCoroutine;
import dev.weft.internal.kernel.scope.Scopes;
import dev.weft.internal.kernel.scope.TimeoutRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Waits for several jobs at once. */
public final class Composing {
    private Composing() {}

    public static <T extends @Nullable Object> List<T> awaitAll(List<Deferred<? extends T>> deferreds) {
        deferreds.forEach(Job::start);
        JobNode failed = new Watch(deferreds, Job::isCancelled).awaitFirst();
        if (failed != null) {
            try {
                Join.result(failed);
            } catch (RuntimeException | Error thrown) {
                if (!(thrown instanceof CancelledError)) {
                    attachOthers(Failures.original(thrown), deferreds);
                }
                throw thrown;
            }
        }
        List<T> results = new ArrayList<>(deferreds.size());
        for (Deferred<? extends T> deferred : deferreds) {
            results.add(Join.<T>result((JobNode) deferred));
        }
        return results;
    }

    /** Those that have failed by now. One that fails later, or that the first cannot keep, still has its own failure. */
    private static void attachOthers(Throwable first, List<? extends Job> jobs) {
        var failure = new Failure(first);
        Set<Throwable> attachedByScope = Collections.newSetFromMap(new IdentityHashMap<>());
        Collections.addAll(attachedByScope, first.getSuppressed());
        for (Job job : jobs) {
            var node = (JobNode) job;
            if (node.isCompleted()
                    && node.failure() instanceof Throwable other
                    && (attachedByScope.contains(other) || failure.attach(other))) {
                node.markFailureSeen();
            }
        }
    }

    public static <T extends @Nullable Object> T race(List<Callable<? extends T>> contenders) {
        if (contenders.isEmpty()) {
            throw new IllegalArgumentException("race needs at least one contender, but got none");
        }
        return Composing.<T>firstSuccess(failed -> runRace(contenders, failed));
    }

    public static <T extends @Nullable Object> T hedge(long afterNanos, int attempts, Callable<? extends T> attempt) {
        return Composing.<T>firstSuccess(failed -> {
            try {
                return runHedge(afterNanos, attempts, attempt, failed);
            } catch (CancelledError cancellation) {
                // As with retry, an attempt that has been replaced is worth a note on a timeout, but no report.
                List<JobNode> replaced =
                        failed.stream().filter(JobNode::isFailureSeen).toList();
                replaced.forEach(job -> TimeoutRule.noteRetried(Objects.requireNonNull(job.failure())));
                failed.removeAll(replaced);
                throw cancellation;
            }
        });
    }

    /** The contest returns its winner, and leaves in the queue the jobs whose failures no success has made irrelevant. */
    @SuppressWarnings("TypeParameterUnusedInFormals")
    private static <T extends @Nullable Object> T firstSuccess(Function<Queue<JobNode>, @Nullable JobNode> contest) {
        Queue<JobNode> failed = new ConcurrentLinkedQueue<>();
        try {
            JobNode winner = Scopes.supervise(() -> contest.apply(failed));
            if (winner == null) {
                throw allFailed(failed);
            }
            return Join.<T>result(winner);
        } finally {
            for (JobNode loser : failed) {
                if (loser.failure() instanceof Throwable failure) {
                    Failures.report(loser, failure);
                }
            }
        }
    }

    private static @Nullable JobNode runRace(List<? extends Callable<?>> contenders, Queue<JobNode> failed) {
        JobNode scope = CoroutineRunner.requireScope("race");
        List<JobNode> jobs = contenders.stream()
                .map(contender -> lazyContender(scope, contender, failed))
                .toList();
        jobs.forEach(Job::start);
        JobNode winner = new Watch(jobs, job -> !job.isCancelled()).awaitFirst();
        if (winner != null) {
            failed.clear();
            jobs.forEach(Job::cancel);
        }
        return winner;
    }

    private static @Nullable JobNode runHedge(
            long afterNanos, int attempts, Callable<?> attempt, Queue<JobNode> failed) {
        JobNode scope = CoroutineRunner.requireScope("hedge");
        List<JobNode> running = new ArrayList<>();
        for (int left = attempts; left > 0 || !running.isEmpty(); ) {
            if (left > 0) {
                left--;
                running.add(lazyContender(scope, attempt, failed));
                running.getLast().start();
            }
            List<Job> awaited = new ArrayList<>(running);
            Job pause = left == 0
                    ? null
                    : LaunchedCoroutine.launch(scope, scope.context(), Start.DEFAULT, () -> Delay.sleep(afterNanos));
            if (pause != null) {
                awaited.add(pause);
            }
            JobNode ended = new Watch(awaited, _ -> true).awaitFirst();
            if (pause != null) {
                pause.cancel();
            }
            for (JobNode job : running) {
                if (job.isCompleted() && !job.isCancelled()) {
                    failed.clear();
                    running.forEach(Job::cancel);
                    return job;
                }
            }
            if (ended != null && running.remove(ended)) {
                ended.markFailureSeen();
            }
        }
        return null;
    }

    private static JobNode lazyContender(JobNode scope, Callable<?> contender, Queue<JobNode> failed) {
        var job = (JobNode) AsyncCoroutine.async(scope, scope.context(), Start.LAZY, contender);
        job.invokeOnCompletion(_ -> {
            if (job.failure() != null) {
                failed.add(job);
            }
        });
        return job;
    }

    private static RuntimeException allFailed(Queue<JobNode> failed) {
        JobNode first = failed.poll();
        if (first == null || !(first.failure() instanceof Throwable thrown)) {
            return new CancellationException("Every contender of the race was cancelled");
        }
        var failure = new Failure(thrown);
        failed.removeIf(other -> other.failure() instanceof Throwable later && failure.attach(later));
        return Failures.unchecked(thrown);
    }

    /** Waits for the first of some jobs to complete in a certain way, or for all of them to complete otherwise. */
    private static final class Watch extends Waiter {
        private final List<? extends Job> jobs;
        private final Predicate<Job> decisive;
        private final List<Listener> listeners = new ArrayList<>();
        private final AtomicInteger remaining;

        Watch(List<? extends Job> jobs, Predicate<Job> decisive) {
            super(CoroutineRunner.checkActive());
            this.jobs = jobs;
            this.decisive = decisive;
            this.remaining = new AtomicInteger(jobs.size());
        }

        @Nullable
        JobNode awaitFirst() {
            if (jobs.isEmpty()) {
                return null;
            }
            for (Job job : jobs) {
                var listener = new Listener() {
                    @Override
                    protected void onCompleted(JobNode completed) {
                        count(completed);
                    }
                };
                listeners.add(listener);
                if (!((JobNode) job).addListener(listener)) {
                    count((JobNode) job);
                }
            }
            JobNode first = await() instanceof JobNode job ? job : null;
            if (first != null) {
                withdraw();
            }
            ensureActive();
            return first;
        }

        private void count(JobNode completed) {
            if (decisive.test(completed)) {
                complete(completed);
            } else if (remaining.decrementAndGet() == 0) {
                complete(this);
            }
        }

        @Override
        protected void withdraw() {
            for (int i = 0; i < jobs.size(); i++) {
                ((JobNode) jobs.get(i)).removeListener(listeners.get(i));
            }
        }

        @Override
        protected String describe() {
            return remaining.get() + " of " + jobs.size() + " jobs";
        }

        /** Any of them may be the decisive one. */
        @Override
        protected List<? extends Job> awaitedJobs() {
            List<? extends Job> open =
                    jobs.stream().filter(job -> !job.isCompleted()).toList();
            return jobs.stream().anyMatch(job -> job.isCompleted() && decisive.test(job)) ? List.of() : open;
        }
    }
}
