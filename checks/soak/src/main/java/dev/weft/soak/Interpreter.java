package dev.weft.soak;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.uninterrupted;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.channel.Select.onJoin;

import dev.weft.Action;
import dev.weft.Deferred;
import dev.weft.Job;
import java.io.IOException;
import java.util.List;

/** Performs the steps of a plan. */
final class Interpreter {
    private Interpreter() {}

    static void perform(Frame frame, List<Step> steps) throws Exception {
        perform(frame, steps, false);
    }

    private static void perform(Frame frame, List<Step> steps, boolean supervising) throws Exception {
        for (Step step : steps) {
            switch (step) {
                case Step.Scope scope -> scope(frame, scope);
                case Step.Child child -> child(frame, child, supervising);
                case Step.Leaf(var op, var seed) -> frame.nested(seed).run(Coverage.count(op).body);
                case Step.Finally(var body, var cleanup) -> {
                    try {
                        perform(frame, body, supervising);
                    } finally {
                        cleanUp(frame, cleanup);
                    }
                }
            }
            frame.check();
        }
    }

    /** Throws nothing, since that would replace a failure which is on its way out. */
    private static void cleanUp(Frame frame, List<Step> cleanup) {
        try {
            scope(
                    frame,
                    new Step.Scope(
                            Step.Scope.Kind.NON_CANCELLABLE, Place.INHERITED, SharedFixtures.NEVER, false, cleanup));
        } catch (Throwable failure) {
            Failures.explain(frame.round, failure);
        }
    }

    private static void scope(Frame frame, Step.Scope scope) throws Exception {
        Step.Scope.Kind kind = Coverage.count(scope.kind());
        Frame inner = frame.inside(scope);
        Action<Exception> body = () -> {
            frame.round.expose(currentJob());
            inner.run(_ -> perform(inner, scope.body(), kind == Step.Scope.Kind.SUPERVISOR_SCOPE));
        };
        try {
            switch (kind) {
                case COROUTINE_SCOPE -> coroutineScope(body);
                case SUPERVISOR_SCOPE -> supervisorScope(body);
                case WITH_CONTEXT -> withContext(inner.context(scope.place()), body);
                case NON_CANCELLABLE -> nonCancellable(body);
                case UNINTERRUPTED -> uninterrupted(body);
                case ON_CANCEL -> Hook.around(inner, () -> {}, body);
                case WITH_TIMEOUT -> withTimeout(scope.timeout(), body);
                case WITH_TIMEOUT_OR_NULL -> {
                    Boolean done = withTimeoutOrNull(scope.timeout(), () -> {
                        body.run();
                        return true;
                    });
                    if (done == null) {
                        frame.require(frame.round.isStormy(), "a timeout expired early");
                        Failures.excuse(inner, IOException.class); // it may have been put down to the interrupt
                    }
                }
            }
        } catch (Exception | AssertionError | StackOverflowError failure) {
            if (!scope.caught()) {
                throw failure;
            }
            Failures.explain(frame.round, failure);
        } finally {
            inner.end();
        }
    }

    private static void child(Frame frame, Step.Child child, boolean supervised) {
        Round round = frame.round;
        Job job = round.expose(
                frame.start(child.builder(), child.start(), child.place(), inner -> perform(inner, child.body())));
        if (supervised && job instanceof Deferred) {
            collectFailure(round, job);
        }
        switch (Coverage.count(child.fate())) {
            case LEFT -> job.start();
            case JOINED -> {
                if (job instanceof Deferred<?> deferred) {
                    frame.require(
                            Long.valueOf(round.plan.seed()).equals(deferred.await()), "await gave a wrong result");
                } else {
                    job.join();
                }
                frame.require(job.isCompleted(), "a wait for a job ended before the job");
            }
            case SELECTED ->
                frame.require(
                        round.fixtures.selectAmongIdle(onJoin(job, job::isCompleted)),
                        "a select on a job ended before the job");
            case CANCELLED -> {
                frame.pause();
                job.cancel();
            }
            case CANCELLED_AND_JOINED -> {
                frame.pause();
                job.cancelAndJoin();
                frame.require(job.isCompleted(), "cancelAndJoin ended before the job");
            }
        }
    }

    /** A supervised {@code async} keeps its failure to itself, and whoever would await it may be cancelled first. */
    private static void collectFailure(Round round, Job job) {
        job.invokeOnCompletion(cause -> {
            if (cause != null) {
                Failures.explain(round, cause);
            }
        });
    }
}
