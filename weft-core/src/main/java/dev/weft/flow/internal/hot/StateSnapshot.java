package dev.weft.flow.internal.hot;

import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What some cells held at one moment. A subscriber keeps one, and moves it forward. */
@SuppressWarnings("ReferenceEquality")
final class StateSnapshot {
    private final StateCell<?>[] cells;
    private final StateCell.Version<?>[] versions;

    StateSnapshot(List<StateCell<?>> cells) {
        this.cells = cells.toArray(new StateCell<?>[0]);
        versions = new StateCell.Version<?>[this.cells.length];
        catchUp();
    }

    /** Whether a snapshot of these cells goes through every version. Those of several cells have no common order. */
    static boolean skipsNothing(List<StateCell<?>> cells) {
        return cells.size() == 1 && cells.getFirst().chained;
    }

    @SuppressWarnings("unchecked") // each version stands at the index of its cell
    <T extends @Nullable Object> T valueOf(StateCell<T> cell) {
        int index = 0;
        while (cells[index] != cell) {
            index++;
        }
        return (T) versions[index].value;
    }

    /** Moves an outdated snapshot to the present or, where nothing is skipped, one version towards it. */
    void advance() {
        if (cells.length == 1 && versions[0].next instanceof StateCell.Version<?> next) {
            versions[0] = next;
        } else {
            catchUp();
        }
    }

    /** No version ever comes back, so those that two passes both see were all current in between. */
    private void catchUp() {
        do {
            for (int i = 0; i < cells.length; i++) {
                versions[i] = cells[i].current();
            }
        } while (cells.length > 1 && isOutdated());
    }

    private boolean isOutdated() {
        for (int i = 0; i < cells.length; i++) {
            if (cells[i].current() != versions[i]) {
                return true;
            }
        }
        return false;
    }

    /** Waits until a cell has moved on from this snapshot. The caller checks for cancellation afterwards. */
    void awaitChange(@Nullable CoroutineRunner runner) {
        if (isOutdated()) {
            return;
        }
        CoroutineRunner.checkActive(runner);
        var change = new Change(runner);
        if (change.watchAll()) {
            change.await();
        }
        if (cells.length > 1) {
            change.withdraw(); // a write empties only the queue of its own cell
        }
    }

    /** One wait, with a place in the queue of each cell. */
    private final class Change extends Waiter {
        private final WakingLock.QueuedWaiter[] places = new WakingLock.QueuedWaiter[cells.length];

        Change(@Nullable CoroutineRunner runner) {
            super(runner);
        }

        /** Returns false if a cell has changed already. */
        boolean watchAll() {
            for (int i = 0; i < places.length; i++) {
                places[i] = new WakingLock.QueuedWaiter(this);
                if (!cells[i].watch(versions[i], places[i])) {
                    return false;
                }
            }
            return true;
        }

        @Override
        protected String describe() {
            return "a StateFlow's next value";
        }

        @Override
        protected void withdraw() {
            for (int i = 0; i < places.length && places[i] != null; i++) {
                cells[i].unwatch(places[i]);
            }
        }
    }
}
