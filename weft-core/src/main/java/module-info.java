import org.jspecify.annotations.NullMarked;

/** Structured coroutines for plain Java. Start with {@link dev.weft.Coroutines}. */
@NullMarked
module dev.weft {
    requires static transitive org.jspecify;
    requires static java.management;
    requires static jdk.jfr;

    exports dev.weft;
    exports dev.weft.annotation;
    exports dev.weft.channel;
    exports dev.weft.flow;
    exports dev.weft.sync;
    // The packages behind the API, for the modules that are built and released together with this one.
    exports dev.weft.internal.util to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.internal.ui,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.time to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.swing;
    exports dev.weft.internal.engine to
            dev.weft.test,
            dev.weft.swing;
    exports dev.weft.internal.kernel.turn to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.kernel.job to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.kernel.runner to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.kernel.scope to
            dev.weft.test,
            dev.weft.streams,
            dev.weft.viewmodel,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.dispatch to
            dev.weft.test,
            dev.weft.swing,
            dev.weft.javafx;
    exports dev.weft.internal.bound to
            dev.weft.internal.ui,
            dev.weft.swing,
            dev.weft.javafx;

    uses dev.weft.internal.kernel.turn.UiToolkit;
}
