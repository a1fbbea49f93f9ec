package dev.weft.swing.internal;

import dev.weft.internal.bound.UiDispatcher;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.UiToolkit;
import dev.weft.internal.ui.Widgets;
import java.awt.EventQueue;
import org.jspecify.annotations.Nullable;

/** Offers Swing's event thread to the kernel. */
public final class SwingToolkit implements UiToolkit {
    public static final UiDispatcher DISPATCHER = new EventThread();
    public static final Widgets WIDGETS = new Widgets(DISPATCHER);

    /** Called by the service loader. */
    public SwingToolkit() {}

    @Override
    public String artifact() {
        return "weft-swing";
    }

    @Override
    public String accessor() {
        return "SwingDispatchers.swing()";
    }

    @Override
    public boolean isUiThread() {
        return isEventThread();
    }

    @Override
    public UiDispatcher dispatcher() {
        return DISPATCHER;
    }

    /** Looks at the thread first, as asking AWT would start it. */
    private static boolean isEventThread() {
        return Thread.currentThread().getClass().getName().equals("java.awt.EventDispatchThread")
                && EventQueue.isDispatchThread();
    }

    private static final class EventThread extends UiDispatcher {
        private final KeepAlive keepAlive = new KeepAlive();

        EventThread() {
            super("Swing", EventQueue::invokeLater);
        }

        @Override
        protected boolean isCurrentThread() {
            return isEventThread();
        }

        @Override
        public @Nullable RuntimeException admit(Ready runner) {
            keepAlive.coroutineBegan();
            return null;
        }

        @Override
        public void onEnded(Ready runner) {
            keepAlive.coroutineEnded();
        }
    }
}
