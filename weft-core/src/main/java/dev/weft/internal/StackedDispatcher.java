package dev.weft.internal;

import org.jspecify.annotations.Nullable;

/** Each of its turns is a turn of one dispatcher and then a turn of another. */
public final class StackedDispatcher extends BaseDispatcher {
    private final BaseDispatcher first;
    private final BaseDispatcher second;

    public StackedDispatcher(String name, BaseDispatcher first, BaseDispatcher second) {
        super(name);
        this.first = first;
        this.second = second;
    }

    @Override
    public void dispatch(Ready ready) {
        first.dispatch(new Climber(ready));
    }

    @Override
    public @Nullable BoundDispatcher home() {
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

    private final class Climber extends Ready.Forwarding {
        private @Nullable Turn firstTurn;

        Climber(Ready ready) {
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
