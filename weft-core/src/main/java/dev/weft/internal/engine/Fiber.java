package dev.weft.internal.engine;

import java.lang.StackWalker.StackFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stack of its own on a borrowed thread. Without the flag it is a plain call, which cannot suspend.
 *
 * <p>A fiber must always be resumed on the thread that started it: the JIT caches {@code Thread.currentThread()} across
 * a suspension, so a moved fiber would read another thread's thread-locals.
 */
public final class Fiber {
    private final Runnable body;
    private final @Nullable Object continuation;

    /** Scoped values belong to the thread, so they would leak between its fibers unless each kept its own. */
    private @Nullable Object bindings = JdkInternals.NO_BINDINGS;

    /**
     * Holds the thread's monitors while this fiber suspends. The JVM packs all of a thread's lightweight locks into the
     * continuation that yields, even those of the frames beneath it, and gives them back when that one resumes. So an
     * empty continuation yields first, and is resumed as soon as the fiber is off the thread.
     */
    private @Nullable Object monitorKeeper;

    public Fiber(Runnable body) {
        this.body = body;
        this.continuation = JdkInternals.hasContinuations() ? JdkInternals.newContinuation(body) : null;
    }

    /** Runs the fiber until it suspends or ends. */
    public void run() {
        if (continuation == null) {
            body.run();
            return;
        }
        Object outer = JdkInternals.swapBindings(bindings);
        try {
            JdkInternals.runContinuation(continuation);
        } finally {
            takeMonitorsBack();
            bindings = JdkInternals.swapBindings(outer);
        }
    }

    /** The stack of a suspended fiber. The caller must keep it from being resumed meanwhile. */
    public List<StackTraceElement> stackTrace() {
        return continuation == null ? List.of() : List.of(JdkInternals.stackTraceOf(continuation));
    }

    /**
     * Returns to the caller of {@link #run}; {@link #obstacle} must have found nothing. Returns false at once if the
     * stack cannot be moved, as under a native frame or a class initializer, or when it is very deep.
     */
    public boolean suspend() {
        try {
            Object keeper = JdkInternals.newContinuation(JdkInternals::suspendContinuation);
            JdkInternals.runContinuation(keeper);
            monitorKeeper = keeper;
            JdkInternals.suspendContinuation();
            return true;
        } catch (IllegalStateException | StackOverflowError immovable) {
            return false;
        } finally {
            takeMonitorsBack();
        }
    }

    private void takeMonitorsBack() {
        Object keeper = monitorKeeper;
        if (keeper != null) {
            monitorKeeper = null;
            JdkInternals.runContinuation(keeper);
        }
    }

    /** Whether fibers can suspend at all, which takes the flag. */
    public static boolean canSuspend() {
        return JdkInternals.hasContinuations();
    }

    /** Why the running fiber cannot suspend here, with the fix; {@code null} if it can. */
    public static @Nullable String obstacle() {
        if (!JdkInternals.hasContinuations()) {
            Module module = Fiber.class.getModule();
            return "that needs the JVM flag --add-opens java.base/java.lang="
                    + (module.isNamed() ? module.getName() : "ALL-UNNAMED") + ". Start the JVM with it";
        }
        StackFrame frame = HeldMonitors.innermostInFiber();
        if (frame != null) {
            return "its thread holds a monitor, taken in " + frame + ". Wait outside the synchronized block";
        }
        return null;
    }

    /** Whether a fiber may run on top of the caller. Under a monitor it would get into the caller's critical section. */
    public static boolean canRunHere() {
        return !JdkInternals.hasContinuations() || !HeldMonitors.anyOnThread();
    }
}
