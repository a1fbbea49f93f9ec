package dev.weft.internal.kernel.runner;

import dev.weft.internal.engine.Workers;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import java.lang.invoke.VarHandle;

/**
 * A runner's wait for its first turn on the dispatcher that a scope function enters. If it is cancelled first, it asks
 * the dispatcher that it came from instead, and the turn that it no longer needs is passed on when it comes.
 */
public final class TurnRequest extends Waiter {
    private final CoroutineRunner runner;
    private final BaseDispatcher origin;

    private TurnRequest(CoroutineRunner runner, BaseDispatcher origin) {
        super(runner);
        this.runner = runner;
        this.origin = origin;
    }

    /**
     * Trades the runner's turn of {@code origin} for one of its present scope's dispatcher. Returns false if the scope
     * was cancelled first; the runner then holds a turn of {@code origin} again.
     */
    public static boolean enter(CoroutineRunner runner, BaseDispatcher origin) {
        return runner.trySwapTurn() || new TurnRequest(runner, origin).awaitTurn();
    }

    private boolean awaitTurn() {
        JobNode scope = runner.scope();
        runner.dispatcher().dispatch(new Place(scope)); // first, or a virtual clock would find nobody ready and move on
        runner.setWaiter(this);
        VarHandle.fullFence();
        if (scope.isCancelled() && claimForCancellation()) {
            wakeCancelled();
        }
        runner.suspend();
        runner.clearWaiter();
        return !isCancelled();
    }

    @Override
    void wakeCancelled() {
        origin.dispatch(runner);
    }

    @Override
    protected String describe() {
        return "a turn";
    }

    /** What stands in the dispatcher's queue. It may outlast the wait, so it speaks for the scope and not the runner. */
    private final class Place implements Ready {
        private final JobNode scope;

        Place(JobNode scope) {
            this.scope = scope;
        }

        @Override
        public void grant(Turn turn) {
            if (claim(turn)) {
                runner.grant(turn);
            } else {
                Workers.execute(turn::giveBack); // from here, a row of such places would recurse
            }
        }

        @Override
        public boolean hasLeft() {
            return !isWaiting();
        }

        @Override
        public JobNode job() {
            return scope;
        }

        @Override
        public boolean needs(Thread candidate) {
            return runner.needs(candidate);
        }

        @Override
        public void abandon(RuntimeException cause) {
            runner.abandon(cause);
        }
    }
}
