package dev.weft.internal.ui;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the bindings of one UI thread are doing, as far as the others must know. Only that thread touches it. */
final class BindingState {
    /** For each binding with an edit that it has not passed on, the way to do so. */
    final Set<Runnable> pendingEdits = new LinkedHashSet<>();

    /** For each two-way binding, the way to {@linkplain Editor#commit commit} its widget. */
    final Set<Runnable> commits = new LinkedHashSet<>();

    /** How many setters are running, perhaps inside a widget's listener. */
    int writes;

    private int itemUpdates;

    /** If so, a change of selection is not the user's. */
    boolean isUpdatingItems() {
        return itemUpdates > 0;
    }

    void updateItems(Runnable update) {
        itemUpdates++;
        try {
            update.run();
        } finally {
            itemUpdates--;
        }
    }

    void passOnEdits() {
        List.copyOf(commits).forEach(Runnable::run);
        List.copyOf(pendingEdits).forEach(Runnable::run);
    }
}
