package dev.weft.internal.kernel.turn;

import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Knows which threads belong to thread-bound dispatchers. */
public final class BoundThreads {
    /** Looking for them takes a tenth of Weft's start. */
    private static final class OnFirstUse {
        static final List<UiToolkit> TOOLKITS =
                ServiceLoader.load(UiToolkit.class, UiToolkit.class.getClassLoader()).stream()
                        .map(ServiceLoader.Provider::get)
                        .toList();
    }

    private static final ThreadLocal<@Nullable BoundThread> CURRENT = new ThreadLocal<>();

    private BoundThreads() {}

    /** The toolkit modules that are present. */
    public static List<UiToolkit> toolkits() {
        return OnFirstUse.TOOLKITS;
    }

    /** Says that the calling thread is this one. */
    public static void register(BoundThread thread) {
        CURRENT.set(thread);
    }

    /** The calling thread, if it has run a bound coroutine or is a UI thread. */
    public static @Nullable BoundThread current() {
        if (Thread.currentThread().isVirtual()) {
            return null;
        }
        BoundThread known = CURRENT.get();
        if (known != null || Thread.currentThread().getName().equals("main")) { // each toolkit names its thread
            return known;
        }
        for (UiToolkit toolkit : toolkits()) {
            if (toolkit.isUiThread()) {
                return toolkit.dispatcher().home();
            }
        }
        return null;
    }
}
