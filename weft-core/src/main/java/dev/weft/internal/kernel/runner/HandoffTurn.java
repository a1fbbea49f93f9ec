package dev.weft.internal.kernel.runner;

import dev.weft.internal.engine.Latch;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.BoundThreads;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import org.jspecify.annotations.Nullable;

/** A turn that a thread hands over and then stands still for: {@link #pass} returns when it is given back. */
public class HandoffTurn extends Latch implements Turn {
    private final @Nullable Thread standingStill;

    /** The turn that this thread had been handed itself. The thread behind that one stands still too. */
    private final @Nullable HandoffTurn outer;

    public HandoffTurn() {
        this(true);
    }

    /** Unless it is {@code lent}, the caller is not going to stand still. */
    protected HandoffTurn(boolean lent) {
        standingStill = lent ? Thread.currentThread() : null;
        outer = lent ? borrowedByCaller() : null;
    }

    private static @Nullable HandoffTurn borrowedByCaller() {
        return ThreadSlot.get() instanceof CoroutineRunner caller
                        && caller.turn() instanceof HandoffTurn held
                        && !held.isOpen()
                ? held
                : null;
    }

    /** Whether the caller would wait for itself if it stood still for this one. */
    public static boolean callerHoldsUp(Ready ready) {
        return ready.isCaller() || (borrowedByCaller() instanceof HandoffTurn held && held.holdsUp(ready));
    }

    /**
     * Whether its thread stands still for this turn. A runner that waits can hand over a turn all the same: its thread passes on
     * an interrupt meanwhile, or serves a bound dispatcher.
     */
    protected final boolean holdsUp(Ready ready) {
        for (HandoffTurn turn = this; turn != null && !turn.isOpen(); turn = turn.outer) {
            if (turn.standingStill != null && ready.needs(turn.standingStill)) {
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
