package dev.weft.internal.kernel.runner;

import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.StackHeadroom;
import org.jspecify.annotations.Nullable;

/** The part of a {@link CoroutineRunner} that holds its turn, and lets others go first. Only the runner itself uses it. */
@SuppressWarnings("ReferenceEquality")
public abstract class TurnHolder extends SpinLock {
    /** Queueing for this many locks in a row is taken for a convoy. */
    private static final int CONVOY = 3;

    /** The turn it holds, as {@link #stored}. */
    private @Nullable Turn turn;

    /** Whether the present coroutine has waited. */
    private boolean hasWaited;

    /** Whether it has taken a lock, and has not waited or yielded since. */
    private boolean inBriefHold;

    /** How many locks in a row it has had to queue for. After {@link #CONVOY} the count starts again. */
    private byte locksQueuedFor;

    TurnHolder() {}

    /** The free turn is kept as {@code null}. A runner lives long, so G1 fences every other reference stored in it. */
    static @Nullable Turn stored(Turn turn) {
        return turn == Turn.FREE ? null : turn;
    }

    /** Stops until it has been granted a turn, and returns that. */
    abstract Turn park();

    /** The turn that it holds; {@link Turn#FREE} while it holds none. */
    public final Turn turn() {
        return turn != null ? turn : Turn.FREE;
    }

    /** Whether it has no turn that anybody could be waiting for. */
    public final boolean runsFree() {
        return turn == null;
    }

    public final boolean hasWaited() {
        return hasWaited;
    }

    final void forgetWaits() {
        hasWaited = false;
    }

    public final void hold(Turn next) {
        turn = stored(next);
    }

    public final Turn takeTurn() {
        Turn held = turn();
        turn = null;
        return held;
    }

    /** Gives back the turn and stops until the next one, which somebody must have asked for or be going to. */
    final void suspend() {
        inBriefHold = false;
        hasWaited = true;
        takeTurn().giveBack();
        hold(park());
    }

    /** Returns false if others wait for the turn, so that it has to be given back. */
    final boolean yieldInPlace() {
        inBriefHold = false;
        return turn().yieldInPlace();
    }

    public final void noteLockTaken(boolean queued) {
        inBriefHold = true;
        locksQueuedFor = (byte) (queued ? locksQueuedFor % CONVOY + 1 : 0);
    }

    /**
     * Called after handing a lock to a waiter. A caller that came straight back for it would queue again, and so would
     * all the others, for ever: each use would cost a switch. So in such a convoy the caller pauses for some tens of
     * microseconds, and the queue drains. That is no use if holders wait inside the lock, or while the caller has a turn that the others need.
     */
    public final void standBackAfterHandOff(boolean othersWait) {
        if (inBriefHold && runsFree() && Thread.currentThread().isVirtual()) {
            inBriefHold = false;
            if (othersWait && locksQueuedFor == CONVOY) {
                StackHeadroom.parkNanos(1); // a yield would put it ahead of the later holders
            }
        }
    }
}
