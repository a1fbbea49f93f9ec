package dev.weft.internal.bound;

import dev.weft.Dispatcher;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.BoundThreads;
import dev.weft.internal.kernel.turn.UiToolkit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the dispatcher of the UI thread. */
public final class MainDispatcher {
    private static final List<UiToolkit> TOOLKITS = BoundThreads.toolkits();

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
}
