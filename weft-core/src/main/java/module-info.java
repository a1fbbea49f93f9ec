import org.jspecify.annotations.NullMarked;

/** Structured coroutines for plain Java. Start with {@link dev.weft.Coroutines}. */
@NullMarked
module dev.weft {
    requires static transitive org.jspecify;

    exports dev.weft;
    exports dev.weft.channel;
    exports dev.weft.flow;
    exports dev.weft.sync;
    exports dev.weft.engine to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx,
            dev.weft.reactive,
            dev.weft.reactor,
            dev.weft.rxjava3,
            dev.weft.slf4j;
    exports dev.weft.ui to
            dev.weft.swing,
            dev.weft.javafx;

    uses dev.weft.internal.UiToolkit;
}
