package dev.weft.javafx.internal;

import dev.weft.internal.bound.UiDispatcher;
import dev.weft.internal.kernel.turn.UiToolkit;
import dev.weft.internal.ui.Widgets;

/** Offers the JavaFX application thread to the kernel. */
public final class JavaFxToolkit implements UiToolkit {
    private static final ApplicationThread THREAD = new ApplicationThread();

    public static final UiDispatcher DISPATCHER = new UiDispatcher("JavaFx", THREAD) {
        @Override
        protected boolean isCurrentThread() {
            return THREAD.isCurrent();
        }
    };
    public static final Widgets WIDGETS = new Widgets(DISPATCHER);

    /** Called by the service loader. */
    public JavaFxToolkit() {}

    /** Runs the step now on the application thread, and queues it from any other. */
    public static void onUiThread(Runnable step) {
        if (THREAD.isCurrent()) {
            step.run();
        } else {
            THREAD.execute(step);
        }
    }

    @Override
    public String artifact() {
        return "weft-javafx";
    }

    @Override
    public String accessor() {
        return "JavaFxDispatchers.javaFx()";
    }

    @Override
    public boolean isUiThread() {
        return THREAD.isCurrent();
    }

    @Override
    public UiDispatcher dispatcher() {
        return DISPATCHER;
    }
}
