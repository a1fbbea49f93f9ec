package dev.weft.internal.kernel;

import dev.weft.internal.engine.Latch;
import dev.weft.internal.engine.ThreadSlot;
import org.jspecify.annotations.Nullable;

/** A turn that its lender stands still for: {@link #pass} returns when the borrower gives it back. */
public class HandoffTurn extends Latch implements Turn {
    private final @Nullable Thread lender;

    /** The turn that the lender had borrowed itself. Its lender stands still too. */
    private final @Nullable HandoffTurn outer;

    public HandoffTurn() {
        this(true);
    }

    /** Unless it is {@code lent}, the caller is not going to stand still. */
    protected HandoffTurn(boolean lent) {
        lender = lent ? Thread.currentThread() : null;
        outer = lent ? borrowedByCaller() : null;
    }

    private static @Nullable HandoffTurn borrowedByCaller() {
        return ThreadSlot.get() instanceof Strand caller && caller.turn() instanceof HandoffTurn held && !held.isOpen()
                ? held
                : null;
    }

    /** Whether the caller would wait for itself if it stood still for this one. */
    public static boolean callerHoldsUp(Ready ready) {
        return ready.isCaller() || (borrowedByCaller() instanceof HandoffTurn held && held.holdsUp(ready));
    }

    /**
     * Whether its thread stands still for this turn. A strand that waits can be a lender all the same: its thread passes on
     * an interrupt meanwhile, or serves a bound dispatcher.
     */
    protected final boolean holdsUp(Ready ready) {
        for (HandoffTurn turn = this; turn != null && !turn.isOpen(); turn = turn.outer) {
            if (turn.lender != null && ready.needs(turn.lender)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void giveBack() {
        open();
    }

    @Override
    protected void block() {
        BoundThread host = BoundThreads.current();
        if (host == null) {
            super.block();
        } else {
            host.serveUndispatchedOrPark(this); // the borrower may in turn be waiting to start a coroutine here
        }
    }
}
