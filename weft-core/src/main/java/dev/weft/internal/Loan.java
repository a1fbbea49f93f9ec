package dev.weft.internal;

import dev.weft.engine.Gate;

/** A turn that its lender stands still for: {@link #pass} returns when the borrower gives it back. */
class Loan extends Gate implements Turn {
    @Override
    public void giveBack() {
        open();
    }
}
