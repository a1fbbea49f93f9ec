package dev.weft.flow.internal;

import org.jspecify.annotations.Nullable;

/**
 * A source's loop or an operator's stage, in one collection, which the {@link Specializer} can copy.
 *
 * <p>A copy is an instance of a clone of the class, and takes over in the middle of the collection. So a subclass has
 * one constructor, with these two parameters, and keeps all that changes in its {@link #work}. It uses no lambda and no
 * private member of another class, and no descriptor names it.
 *
 * @param <W> what it works with
 * @param <R> the values that it gives
 */
abstract class Link<W, R extends @Nullable Object> {
    final W work;
    final Sink<R> next;

    Link(W work, Sink<R> next) {
        this.work = work;
        this.next = next;
    }

    /** The object, mostly a user's lambda, that it calls for each value. */
    Object callee() {
        return work;
    }

    /** As {@link #fixedOr}, for a link whose work is its callee. Here the work is not even cast. */
    final W workOr(@Nullable Object fixed) {
        return fixedOr(fixed, work);
    }

    /** The callee, as a constant if the class has {@linkplain Specializer#fixedCallee one}. */
    @SuppressWarnings("unchecked") // both are of one class
    static <C> C fixedOr(@Nullable Object fixed, C callee) {
        return fixed != null ? (C) fixed : callee;
    }
}
