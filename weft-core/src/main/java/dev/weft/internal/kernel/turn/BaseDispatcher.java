package dev.weft.internal.kernel.turn;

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

    /** The thread that the code runs on, if this dispatcher is thread-bound. */
    public @Nullable BoundThread home() {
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

    @Override
    public final String toString() {
        return name;
    }
}
