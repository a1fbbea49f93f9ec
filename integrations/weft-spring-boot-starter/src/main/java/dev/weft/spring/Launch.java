package dev.weft.spring;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Job;
import org.jspecify.annotations.Nullable;

/** Tells a child of the launching code from background work, which that code has handed to a {@link CoroutineScope}. */
final class Launch {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** Null if the launcher is a plain thread. */
    private final @Nullable Job launcher;

    private final boolean throughScope;

    /**
     * Called by the launcher. What a plain thread starts for {@code flowOn} or {@code withContext} has no parent, just
     * as a coroutine of the global scope has none, so only the call tells them apart.
     */
    Launch() {
        launcher = Coroutines.isInCoroutine() ? Coroutines.currentJob() : null;
        throughScope = launcher == null
                && STACK.walk(frames ->
                        frames.anyMatch(frame -> CoroutineScope.class.isAssignableFrom(frame.getDeclaringClass())));
    }

    /** Called by the coroutine that was launched. */
    boolean isOfChild() {
        if (launcher == null) {
            return !throughScope;
        }
        Job ancestor = Coroutines.currentJob();
        while (ancestor != null && !ancestor.equals(launcher)) {
            ancestor = ancestor.parent();
        }
        return ancestor != null;
    }
}
