package dev.weft.internal.kernel;

import dev.weft.internal.engine.Latch;

/** A turn that its lender stands still for: {@link #pass} returns when the borrower gives it back. */
public class HandoffTurn extends Latch implements Turn {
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
