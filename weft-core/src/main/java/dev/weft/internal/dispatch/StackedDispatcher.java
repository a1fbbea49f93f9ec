package dev.weft.internal.dispatch;

import dev.weft.Dispatcher;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import org.jspecify.annotations.Nullable;

/** Each of its turns is a turn of one dispatcher and then a turn of another. */
public final class StackedDispatcher extends LaunchingDispatcher {
    private final BaseDispatcher first;
    private final BaseDispatcher second;

    public StackedDispatcher(String name, BaseDispatcher first, BaseDispatcher second) {
        super(name);
        this.first = first;
        this.second = second;
    }

    /** The dispatcher with at most this many of its turns in use at once. */
    public static Dispatcher limit(BaseDispatcher dispatcher, int parallelism) {
        var limit = LimitedDispatcher.viewOf(dispatcher, parallelism);
        return new StackedDispatcher(limit.toString(), limit, dispatcher);
    }

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        return limit(this, parallelism);
    }

    @Override
    public void dispatch(Ready ready) {
        first.dispatch(new TwoTurnRequest(ready));
    }

    @Override
    public @Nullable BoundThread home() {
        return second.home();
    }

    @Override
    public boolean isSerial() {
        return first.isSerial() || second.isSerial();
    }

    @Override
    public boolean canBeHeldUp() {
        return first.canBeHeldUp() || second.canBeHeldUp();
    }

    @Override
    public boolean needsItsThreads() {
        return second.needsItsThreads();
    }

    private final class TwoTurnRequest extends Ready.Forwarding {
        private @Nullable Turn firstTurn;

        TwoTurnRequest(Ready ready) {
            super(ready);
        }

        @Override
        public void grant(Turn turn) {
            Turn lower = firstTurn;
            if (lower == null) {
                firstTurn = turn;
                second.dispatch(this);
            } else {
                target.grant(() -> {
                    turn.giveBack();
                    lower.giveBack();
                });
            }
        }

        /** One that holds its first turn must not be dropped. */
        @Override
        public boolean hasLeft() {
            return firstTurn == null && target.hasLeft();
        }

        @Override
        public void abandon(RuntimeException cause) {
            target.abandon(cause);
            if (firstTurn != null) {
                firstTurn.giveBack();
            }
        }
    }
}
