package dev.weft.internal;

import dev.weft.engine.Gate;

/** A turn that its lender stands still for: {@link #pass} returns when the borrower gives it back. */
class Loan extends Gate implements Turn {
    @Override
    public void giveBack() {
        open();
    }

    @Override
    protected void block() {
        BoundDispatcher host = Thread.currentThread().isVirtual() ? null : BoundDispatcher.ofCurrentThread();
        if (host == null) {
            super.block();
        } else {
            host.serveUndispatchedOrPark(this); // the borrower may in turn be waiting to start a coroutine here
        }
    }
}
