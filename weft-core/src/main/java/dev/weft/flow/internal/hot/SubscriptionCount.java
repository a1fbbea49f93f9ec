package dev.weft.flow.internal.hot;

import dev.weft.flow.StateFlow;
import dev.weft.internal.util.SpinLock;
import org.jspecify.annotations.Nullable;

/** Counts a hot flow's subscribers. It becomes a flow only when somebody asks. */
final class SubscriptionCount extends SpinLock {
    private int count;
    private @Nullable StateCell<Integer> published;

    /** The caller holds no lock. */
    void add(int change) {
        lock();
        count += change;
        StateCell<Integer> cell = published;
        unlock();
        if (cell != null) {
            cell.update(before -> before + change);
        }
    }

    StateFlow<Integer> asFlow() {
        lock();
        try {
            if (published == null) {
                published = new StateCell<>(count, true);
            }
            return published.asStateFlow();
        } finally {
            unlock();
        }
    }
}
