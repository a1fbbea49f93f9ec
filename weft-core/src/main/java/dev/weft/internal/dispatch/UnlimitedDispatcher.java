package dev.weft.internal.dispatch;

import dev.weft.Dispatcher;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;

/** Has a turn for everyone. */
public final class UnlimitedDispatcher extends LaunchingDispatcher {
    public static final UnlimitedDispatcher DEFAULT = new UnlimitedDispatcher("DEFAULT");
    public static final UnlimitedDispatcher IO = new UnlimitedDispatcher("IO");

    private UnlimitedDispatcher(String name) {
        super(name);
    }

    @Override
    public void dispatch(Ready ready) {
        ready.grant(Turn.FREE);
    }

    @Override
    public boolean canBeHeldUp() {
        return false;
    }

    @Override
    public Turn tryAcquire() {
        return Turn.FREE;
    }

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        return LimitedDispatcher.viewOf(this, parallelism);
    }
}
