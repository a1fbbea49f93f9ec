package dev.weft.internal.kernel.turn;

/** The service by which a toolkit's module offers its UI thread. Making one must not start the toolkit. */
public interface UiToolkit {
    /** The module's artifact, for messages. */
    String artifact();

    /** How users get this toolkit's dispatcher by name, for messages. */
    String accessor();

    /** Whether the caller is the UI thread. This must not start the toolkit either. */
    boolean isUiThread();

    /** The thread-bound dispatcher of the UI thread. */
    BaseDispatcher dispatcher();
}
