package dev.weft.internal.kernel;

import dev.weft.internal.engine.Workers;
import java.lang.invoke.VarHandle;

/**
 * A strand's wait for its first turn on the dispatcher that a scope function enters. If it is cancelled first, it asks
 * the dispatcher that it came from instead, and the turn that it no longer needs is passed on when it comes.
 */
final class TurnRequest extends Waiter {
    private final Strand strand;
    private final BaseDispatcher origin;

    private TurnRequest(Strand strand, BaseDispatcher origin) {
        super(strand);
        this.strand = strand;
        this.origin = origin;
    }

    /**
     * Trades the strand's turn of {@code origin} for one of its present scope's dispatcher. Returns false if the scope
     * was cancelled first; the strand then holds a turn of {@code origin} again.
     */
    static boolean enter(Strand strand, BaseDispatcher origin) {
        return strand.trySwapTurn() || new TurnRequest(strand, origin).awaitTurn();
    }

    private boolean awaitTurn() {
        JobNode scope = strand.scope();
        strand.dispatcher().dispatch(new Place(scope)); // first, or a virtual clock would find nobody ready and move on
        strand.setWaiter(this);
        VarHandle.fullFence();
        if (scope.isCancelled() && claimForCancellation()) {
            wakeCancelled();
        }
        strand.suspend();
        strand.clearWaiter();
        return !isCancelled();
    }

    @Override
    void wakeCancelled() {
        origin.dispatch(strand);
    }

    @Override
    protected String describe() {
        return "a turn";
    }

    /** What stands in the dispatcher's queue. It may outlast the wait, so it speaks for the scope and not the strand. */
    private final class Place implements Ready {
        private final JobNode scope;

        Place(JobNode scope) {
            this.scope = scope;
        }

        @Override
        public void grant(Turn turn) {
            if (claim(turn)) {
                strand.grant(turn);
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
            return strand.needs(candidate);
        }

        @Override
        public void abandon(RuntimeException cause) {
            strand.abandon(cause);
        }
    }
}
