package dev.weft.internal;

import dev.weft.Dispatcher;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the dispatcher of the UI thread. */
public final class MainDispatcher {
    private static final List<UiToolkit> TOOLKITS =
            ServiceLoader.load(UiToolkit.class, UiToolkit.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private MainDispatcher() {}

    public static Dispatcher find() {
        BaseDispatcher ofTest = Environment.current().main();
        if (ofTest != null) {
            return ofTest;
        }
        if (TOOLKITS.isEmpty()) {
            throw new IllegalStateException("Dispatchers.main() found no UI toolkit module. Add weft-swing or "
                    + "weft-javafx, or bind to your toolkit's thread with Dispatchers.boundTo(executor)");
        }
        if (TOOLKITS.size() > 1) {
            throw new IllegalStateException("Dispatchers.main() cannot choose between "
                    + list(UiToolkit::artifact, " and ") + ". Remove one, or use " + list(UiToolkit::accessor, " or "));
        }
        return TOOLKITS.getFirst().dispatcher();
    }

    private static String list(Function<UiToolkit, String> part, String conjunction) {
        return TOOLKITS.stream().map(part).sorted().collect(Collectors.joining(conjunction));
    }

    /** The dispatcher of the calling thread if that is a UI thread, even one that has run no coroutine yet. */
    static @Nullable BoundDispatcher ofCurrentThread() {
        for (UiToolkit toolkit : TOOLKITS) {
            if (toolkit.isUiThread()) {
                return toolkit.dispatcher();
            }
        }
        return null;
    }
}
