import org.jspecify.annotations.NullMarked;

/** Coroutines on Swing's event thread. Start with {@link dev.weft.swing.SwingDispatchers}. */
@NullMarked
module dev.weft.swing {
    requires transitive dev.weft;
    requires transitive java.desktop;
    requires dev.weft.internal.ui;

    exports dev.weft.swing;

    provides dev.weft.internal.kernel.turn.UiToolkit with
            dev.weft.swing.internal.SwingToolkit;
}
