package dev.weft.swing;

import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.swing.internal.SwingToolkit;

/**
 * The dispatchers of Swing's event thread. A coroutine runs on that very thread before and after every wait, and other
 * events are served meanwhile. Waiting there needs the flag that {@link Dispatchers#isTuned} names.
 */
public final class SwingDispatchers {
    private SwingDispatchers() {}

    /** Runs each turn as an event, behind those that are queued. It is what {@link Dispatchers#main} finds. */
    public static Dispatcher swing() {
        return SwingToolkit.DISPATCHER;
    }

    /**
     * As {@link #swing}, but a coroutine that the event thread starts or resumes runs at once, up to its next wait. A
     * yield still queues, and so does anything under a monitor.
     */
    public static Dispatcher immediate() {
        return SwingToolkit.DISPATCHER.immediate();
    }
}
