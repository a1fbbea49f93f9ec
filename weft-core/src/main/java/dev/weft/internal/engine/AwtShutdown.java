package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;

/** Keeps AWT from ending its event thread, as it does after a second of idling with no window. */
public final class AwtShutdown {
    /** Never started: AWT only wants a thread to count as busy. */
    private static final Thread TOKEN = Daemons.create("weft-awt-token", () -> {});

    private AwtShutdown() {}

    /** Without the flag this does nothing, and need not: then no coroutine can be suspended on that thread. */
    public static void prevent(boolean prevented) {
        if (JdkInternals.hasContinuations()) {
            JdkInternals.markAwtThread(TOKEN, prevented);
        }
    }
}
