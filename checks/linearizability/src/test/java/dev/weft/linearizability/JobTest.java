package dev.weft.linearizability;

import dev.weft.CompletableDeferred;
import dev.weft.CompletableJob;
import dev.weft.Job;
import dev.weft.Job.State;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Test;

/**
 * A job's outcome is settled in one step, but a cancelled or failed job completes in later ones, which other threads
 * can see. So each subject asks only what is atomic under its operations, or joins before it asks.
 */
public class JobTest {
    @Test
    void oneCallerSettlesTheOutcomeAndEveryHandlerRunsOnce() {
        Checks.linearizable(Outcome.class, Specification.class);
    }

    @Test
    void queriesAgreeWithCompletionAndCancellation() {
        Checks.linearizable(Queries.class, Specification.class);
    }

    @Test
    void parentAndChildEachCompleteOnce() {
        Checks.linearizable(Family.class, FamilySpecification.class);
    }

    public static class Specification {
        private State state = State.ACTIVE;
        private int result;

        public boolean complete(int value) {
            boolean first = settle(State.COMPLETED);
            if (first) {
                result = value;
            }
            return first;
        }

        public boolean fail() {
            return settle(State.FAILED);
        }

        public boolean passOnCancellation() {
            return settle(State.CANCELLED);
        }

        public void cancel() {
            settle(State.CANCELLED);
        }

        public String completeAndAwait(int value) {
            complete(value);
            return state == State.COMPLETED ? String.valueOf(result) : state.name();
        }

        public void addHandler() {}

        public boolean isActive() {
            return state == State.ACTIVE;
        }

        public boolean isCancelled() {
            return state == State.CANCELLED;
        }

        public boolean hasSucceeded() {
            return state == State.COMPLETED;
        }

        private boolean settle(State outcome) {
            boolean first = isActive();
            if (first) {
                state = outcome;
            }
            return first;
        }
    }

    public static class Outcome {
        private final Throwable cancellation = causeOfACancelledJob();

        private final CompletableDeferred<Integer> job = CompletableDeferred.create();
        private final AtomicInteger handlersToRun = new AtomicInteger();

        private static Throwable causeOfACancelledJob() {
            var cause = new AtomicReference<Throwable>();
            Job cancelled = CompletableJob.create();
            cancelled.invokeOnCompletion(cause::set);
            cancelled.cancel();
            return cause.get();
        }

        @Operation
        public boolean complete(int value) {
            return job.complete(value);
        }

        @Operation
        public boolean fail() {
            return job.completeExceptionally(new IllegalStateException());
        }

        @Operation
        public boolean passOnCancellation() {
            return job.completeExceptionally(cancellation);
        }

        @Operation
        public void cancel() {
            job.cancel();
        }

        @Operation
        public String completeAndAwait(int value) {
            job.complete(value);
            job.join();
            return job.state() == State.COMPLETED
                    ? job.await().toString()
                    : job.state().name();
        }

        @Operation
        public void addHandler() {
            handlersToRun.incrementAndGet();
            job.invokeOnCompletion(_ -> handlersToRun.decrementAndGet());
        }

        @Validate
        public void everyHandlerRunsOnce() {
            job.cancel();
            if (handlersToRun.get() != 0) {
                throw new IllegalStateException("Handlers added, less handlers run: " + handlersToRun);
            }
        }
    }

    public static class Queries {
        private final CompletableDeferred<Integer> job = CompletableDeferred.create();

        @Operation(runOnce = true)
        public boolean complete(int value) {
            return job.complete(value);
        }

        @Operation(runOnce = true)
        public void cancel() {
            job.cancel();
        }

        @Operation
        public boolean isActive() {
            return job.isActive();
        }

        @Operation
        public boolean isCancelled() {
            return job.isCancelled();
        }

        @Operation
        public boolean hasSucceeded() {
            return job.state() == State.COMPLETED;
        }
    }

    public static class FamilySpecification {
        private final Specification parent = new Specification();
        private final Specification child = new Specification();

        public boolean completeParent() {
            return parent.complete(0);
        }

        public boolean completeChild() {
            return child.complete(0);
        }

        public void cancelChild() {
            child.cancel();
        }
    }

    public static class Family {
        private final CompletableJob parent = CompletableJob.create();
        private final CompletableJob child = CompletableJob.create(parent);

        @Operation
        public boolean completeParent() {
            return parent.complete();
        }

        @Operation
        public boolean completeChild() {
            return child.complete();
        }

        @Operation
        public void cancelChild() {
            child.cancel();
        }

        @Validate
        public void parentWaitsForItsChildAndNoLonger() {
            parent.complete();
            if (parent.state() != (child.isCompleted() ? State.COMPLETED : State.COMPLETING)) {
                throw new IllegalStateException("The parent is " + parent.state());
            }
        }
    }
}
