package dev.weft.javafx;

import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.javafx.internal.JavaFxToolkit;

/**
 * The dispatchers of the JavaFX application thread. A coroutine runs on that very thread before and after every wait,
 * and other events are served meanwhile. Waiting there needs the flag that {@link Dispatchers#isTuned} names.
 *
 * <p>The first coroutine starts JavaFX if it is not running, and {@code Application.launch} still works afterwards.
 * As ever, JavaFX then keeps the JVM alive until its last window closes or {@code Platform.exit} is called. After that, a
 * coroutine that is due to start or resume fails with a {@link java.util.concurrent.RejectedExecutionException}.
 */
public final class JavaFxDispatchers {
    private JavaFxDispatchers() {}

    /** Runs each turn as an event, behind those that are queued. It is what {@link Dispatchers#main} finds. */
    public static Dispatcher javaFx() {
        return JavaFxToolkit.DISPATCHER;
    }

    /**
     * As {@link #javaFx}, but a coroutine that the application thread starts or resumes runs at once, up to its next
     * wait. A yield still queues, and so does anything under a monitor.
     */
    public static Dispatcher immediate() {
        return JavaFxToolkit.DISPATCHER.immediate();
    }
}
