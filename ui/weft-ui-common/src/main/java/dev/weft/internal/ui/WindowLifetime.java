package dev.weft.internal.ui;

import dev.weft.CoroutineScope;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cancels a scope when a widget leaves its first window, or that window closes. It judges once the event is over, since
 * moving a widget within a window also begins with removing it.
 */
public final class WindowLifetime {
    private final CoroutineScope scope;
    private final Executor later;
    private final Supplier<@Nullable Object> window;
    private final BooleanSupplier isOpen;
    private @Nullable Object firstWindow;
    private boolean wasOpen;

    public WindowLifetime(
            CoroutineScope scope, Executor later, Supplier<@Nullable Object> window, BooleanSupplier isOpen) {
        this.scope = scope;
        this.later = later;
        this.window = window;
        this.isOpen = isOpen;
    }

    /** To be called at first, and after each change of the widget's place. */
    public void placeChanged() {
        if (firstWindow == null) {
            firstWindow = window.get();
        }
        wasOpen |= isOpen.getAsBoolean();
        if (hasLeft()) {
            later.execute(() -> {
                if (hasLeft()) {
                    scope.cancel();
                }
            });
        }
    }

    /** Whether the widget is still in its window, which has closed. */
    public boolean hasClosed() {
        return wasOpen && Objects.equals(firstWindow, window.get()) && !isOpen.getAsBoolean();
    }

    private boolean hasLeft() {
        return hasClosed() || (firstWindow != null && !firstWindow.equals(window.get()));
    }
}
