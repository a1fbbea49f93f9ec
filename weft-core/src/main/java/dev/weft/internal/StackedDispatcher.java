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

    private final class Climber implements Ready {
        private final Ready ready;
        private @Nullable Turn firstTurn;

        Climber(Ready ready) {
            this.ready = ready;
        }

        @Override
        public void grant(Turn turn) {
            Turn lower = firstTurn;
            if (lower == null) {
                firstTurn = turn;
                second.dispatch(this);
            } else {
                ready.grant(() -> {
                    turn.giveBack();
                    lower.giveBack();
                });
            }
        }

        @Override
        public @Nullable JobNode job() {
            return ready.job();
        }

        @Override
        public boolean isCaller() {
            return ready.isCaller();
        }

        @Override
        public void abandon(RuntimeException cause) {
            ready.abandon(cause);
            if (firstTurn != null) {
                firstTurn.giveBack();
            }
        }
    }
}
