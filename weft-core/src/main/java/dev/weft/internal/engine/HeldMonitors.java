package dev.weft.internal.engine;

import java.lang.StackWalker.StackFrame;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frames of the caller's stack that hold a monitor.
 *
 * <p>Only a <em>live</em> walk tells that, and it is slow, as it also boxes every local variable. But compilers pair each
 * lock with its unlock in one method, so whether a frame holds a monitor depends only on where in its method it stands:
 * its call site. The live walk therefore notes the call sites that hold none, and is skipped if a plain walk meets no others.
 */
final class HeldMonitors {
    /** A method and a bytecode index each. They go with their class, and are of JDK types so as not to keep Weft loaded. */
    private static final ClassValue<Set<Map.Entry<Object, Integer>>> FREE_SITES = new ClassValue<>() {
        @Override
        protected Set<Map.Entry<Object, Integer>> computeValue(Class<?> type) {
            return ConcurrentHashMap.newKeySet();
        }
    };

    private HeldMonitors() {}

    static boolean anyOnThread() {
        return innermost(JdkInternals.threadWalkers()) != null;
    }

    /** The innermost frame of the running fiber that holds a monitor. What lies beneath the fiber does not count. */
    static @Nullable StackFrame innermostInFiber() {
        return innermost(JdkInternals.fiberWalkers());
    }

    /** Both walks skip this method, the one frame that they see at different call sites. */
    private static @Nullable StackFrame innermost(JdkInternals.Walkers walkers) {
        if (walkers.plain().walk(frames -> frames.skip(1).allMatch(HeldMonitors::isKnownFree))) {
            return null;
        }
        return walkers.live()
                .walk(frames -> frames.skip(1).filter(HeldMonitors::inspect).findFirst())
                .orElse(null);
    }

    /** A debugger or an agent may have put other code at a site of a class that it has redefined. */
    private static boolean isKnownFree(StackFrame frame) {
        Class<?> type = frame.getDeclaringClass();
        return FREE_SITES.get(type).contains(siteOf(frame)) && !JdkInternals.isRedefined(type);
    }

    /** Returns whether the live frame holds a monitor, and notes its call site if not. */
    private static boolean inspect(StackFrame frame) {
        boolean holds = JdkInternals.holdsMonitor(frame);
        if (!holds) {
            FREE_SITES.get(frame.getDeclaringClass()).add(siteOf(frame));
        }
        return holds;
    }

    private static Map.Entry<Object, Integer> siteOf(StackFrame frame) {
        return Map.entry(JdkInternals.methodOf(frame), frame.getByteCodeIndex());
    }
}
