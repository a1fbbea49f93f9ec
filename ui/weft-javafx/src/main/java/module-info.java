import org.jspecify.annotations.NullMarked;

/** Coroutines on the JavaFX application thread. Start with {@link dev.weft.javafx.JavaFxDispatchers}. */
@NullMarked
module dev.weft.javafx {
    requires transitive dev.weft;
    requires transitive javafx.controls;
    requires dev.weft.internal.ui;

    exports dev.weft.javafx;

    provides dev.weft.internal.kernel.turn.UiToolkit with
            dev.weft.javafx.internal.JavaFxToolkit;
}
