package dev.weft.internal.kernel.runner;

import dev.weft.CoroutineContext;
import dev.weft.ThreadContextElement;
import org.jspecify.annotations.Nullable;

/**
 * A launcher's context class loader, lent to a bound thread while the coroutine runs there. A bound thread that has
 * been given a loader of its own keeps that.
 */
@SuppressWarnings("ReferenceEquality")
public record ContextLoader(@Nullable ClassLoader loader) implements ThreadContextElement<@Nullable ClassLoader> {
    private static final CoroutineContext.Key<ContextLoader> KEY = new CoroutineContext.Key<>("ContextLoader");

    /** Gives the calling thread this loader. */
    public static void set(@Nullable ClassLoader loader) {
        Thread thread = Thread.currentThread();
        if (thread.getContextClassLoader() != loader) { // the write is volatile, and mostly needless
            thread.setContextClassLoader(loader);
        }
    }

    public static boolean shouldLend(@Nullable ClassLoader loader) {
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        return own != loader && own == ClassLoader.getSystemClassLoader();
    }

    @Override
    public CoroutineContext.Key<?> key() {
        return KEY;
    }

    @Override
    public @Nullable ClassLoader updateThreadContext() {
        ClassLoader previous = Thread.currentThread().getContextClassLoader();
        set(loader);
        return previous;
    }

    @Override
    public void restoreThreadContext(@Nullable ClassLoader previous) {
        set(previous);
    }
}
