package dev.weft.internal;

import dev.weft.Dispatcher;

/** Finds the dispatcher of the UI thread. */
public final class MainDispatcher {
    private MainDispatcher() {}

    @SuppressWarnings("DoNotCallSuggester")
    public static Dispatcher find() {
        throw new IllegalStateException("Dispatchers.main() found no UI toolkit module. "
                + "Add one, or bind to your toolkit's thread with Dispatchers.boundTo(executor)");
    }
}
