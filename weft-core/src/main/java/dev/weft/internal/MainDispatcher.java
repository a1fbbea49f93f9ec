package dev.weft.internal;

import dev.weft.Dispatcher;

/** Finds the dispatcher of the UI thread. */
public final class MainDispatcher {
    private MainDispatcher() {}

    public static Dispatcher find() {
        BaseDispatcher ofTest = Environment.current().main();
        if (ofTest != null) {
            return ofTest;
        }
        throw new IllegalStateException("Dispatchers.main() found no UI toolkit module. "
                + "Add one, or bind to your toolkit's thread with Dispatchers.boundTo(executor)");
    }
}
