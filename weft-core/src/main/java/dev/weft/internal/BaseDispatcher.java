package dev.weft.internal;

import dev.weft.CoroutineScope;
import dev.weft.Dispatcher;
import org.jspecify.annotations.Nullable;

/** A dispatcher as the kernel sees it. */
public abstract non-sealed class BaseDispatcher implements Dispatcher {
    private final String name;

    protected BaseDispatcher(String name) {
        this.name = name;
    }

    /** Grants a turn, now or later. It never throws, and must be called outside every lock. */
    public abstract void dispatch(Ready ready);

    /** A turn for the calling thread, if one is to be had without queueing. */
    public @Nullable Turn tryAcquire() {
        return null;
    }

    /** The dispatcher whose thread the code runs on, if this one is thread-bound. */
    public @Nullable BoundDispatcher home() {
        return null;
    }

    /** Whether coroutines may count on getting their turns in the order of asking. */
    public boolean isSerial() {
        return false;
    }

    /** Whether a coroutine that blocks can keep those in its queue waiting while the clock goes on. */
    public boolean canBeHeldUp() {
        return true;
    }

    /** Whether it stands for threads that a test cannot do without. */
    public boolean needsItsThreads() {
        return false;
    }

    /** Starts a coroutine ahead of the queue, and returns at its first suspension. */
    void startUndispatched(Coroutine coroutine) {
        BoundDispatcher home = home();
        if (home != null) {
            home.startUndispatched(coroutine);
        } else {
            var loan = new Loan();
            coroutine.grant(loan);
            loan.pass();
        }
    }

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        return new StackedDispatcher(limitedName(parallelism), new LimitedDispatcher(name, parallelism), this);
    }

    final String limitedName(int parallelism) {
        return name + ".limitedParallelism(" + Arguments.atLeast(1, parallelism, "parallelism") + ")";
    }

    @Override
    public void execute(Runnable task) {
        Arguments.notNull(task, "task");
        CoroutineScope.global().launch(this, task::run);
    }

    @Override
    public final String toString() {
        return name;
    }
}
