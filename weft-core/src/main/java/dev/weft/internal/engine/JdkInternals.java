package dev.weft.internal.engine;

import static java.lang.invoke.MethodType.methodType;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * All of Weft's reflection: the parts of the JDK that {@code --add-opens java.base/java.lang} reaches.
 *
 * <p>The handles sit in records held by constants, which lets the JIT compile each call as a direct one. A record is
 * {@code null} if the flag is missing or the JDK has changed; callers ask first.
 */
final class JdkInternals {
    private record Threads(
            MethodHandle newBuilder,
            MethodHandle scheduler,
            MethodHandle currentCarrier,
            MethodHandle pin,
            MethodHandle unpin,
            VarHandle threadLocals,
            VarHandle inheritableThreadLocals) {}

    private record Continuations(
            Object scope,
            MethodHandle create,
            MethodHandle run,
            MethodHandle suspend,

            MethodHandle stackTrace,
            MethodHandle getBindings,
            MethodHandle setBindings,
            Walkers threadWalkers,
            Walkers fiberWalkers,
            MethodHandle monitors,
            VarHandle frameMode,
            VarHandle frameMethod,
            VarHandle redefinitions) {}

    /** Two walkers of the same frames, hidden ones included. Only those of the live one tell their monitors. */
    record Walkers(StackWalker plain, StackWalker live) {}

    /** What the JDK stores in a thread that has no scoped values bound. */
    static final Object NO_BINDINGS = Thread.class;

    /** The mode of a live frame that is not compiled. */
    private static final int INTERPRETED = 1;

    private static final @Nullable Threads THREADS = findThreads();
    private static final @Nullable Continuations CONTINUATIONS = findContinuations();

    private JdkInternals() {}

    static boolean hasCustomSchedulers() {
        return THREADS != null;
    }

    static boolean hasContinuations() {
        return CONTINUATIONS != null;
    }

    static Thread.Builder.OfVirtual virtualThreadBuilder(Executor scheduler) {
        try {
            return (Thread.Builder.OfVirtual) present(THREADS).newBuilder.invokeExact(scheduler);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static Executor schedulerOf(Thread virtualThread) {
        try {
            return (Executor) present(THREADS).scheduler.invokeExact(virtualThread);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static Thread currentCarrierThread() {
        try {
            return (Thread) present(THREADS).currentCarrier.invokeExact();
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    /** Keeps the calling virtual thread on its carrier until {@link #unpin}. */
    static void pin() {
        try {
            present(THREADS).pin.invokeExact();
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static void unpin() {
        try {
            present(THREADS).unpin.invokeExact();
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    /** Takes every thread-local from the calling thread, inheritable or not. */
    static void clearThreadLocals() {
        present(THREADS).threadLocals.set(Thread.currentThread(), null);
        present(THREADS).inheritableThreadLocals.set(Thread.currentThread(), null);
    }

    static Object newContinuation(Runnable body) {
        try {
            return (Object) present(CONTINUATIONS).create.invokeExact(present(CONTINUATIONS).scope, body);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static void runContinuation(Object continuation) {
        try {
            present(CONTINUATIONS).run.invokeExact(continuation);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static void suspendContinuation() {
        try {
            present(CONTINUATIONS).suspend.invokeExact(present(CONTINUATIONS).scope);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static StackTraceElement[] stackTraceOf(Object continuation) {
        try {
            return (StackTraceElement[]) present(CONTINUATIONS).stackTrace.invokeExact(continuation);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    /** Replaces the current thread's scoped value bindings and returns the ones it had. */
    static @Nullable Object swapBindings(@Nullable Object bindings) {
        try {
            Object previous = (Object) present(CONTINUATIONS).getBindings.invokeExact();
            present(CONTINUATIONS).setBindings.invokeExact(bindings);
            return previous;
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static Walkers threadWalkers() {
        return present(CONTINUATIONS).threadWalkers;
    }

    /** These stop at the bottom of the running fiber. */
    static Walkers fiberWalkers() {
        return present(CONTINUATIONS).fiberWalkers;
    }

    /**
     * An empty slot is a released monitor in an interpreted frame. In a compiled frame it is a held one whose object the JIT
     * has optimized away, and which is real on another call.
     */
    static boolean holdsMonitor(StackFrame liveFrame) {
        try {
            boolean interpreted = (int) present(CONTINUATIONS).frameMode.get(liveFrame) == INTERPRETED;
            for (Object monitor : (Object[]) present(CONTINUATIONS).monitors.invokeExact(liveFrame)) {
                if (monitor != null || !interpreted) {
                    return true;
                }
            }
            return false;
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    /** The JVM's one token for the frame's method. Its name and type would each take a call into the JVM. */
    static Object methodOf(StackFrame frame) {
        return (Object) present(CONTINUATIONS).frameMethod.get(frame);
    }

    static boolean isRedefined(Class<?> type) {
        return (int) present(CONTINUATIONS).redefinitions.getVolatile(type) != 0;
    }

    /** Tells AWT, which ends its event thread when all its threads are idle, that this one is busy or no longer so. */
    static void markAwtThread(Thread thread, boolean busy) {
        try {
            Class<?> shutdown = Class.forName("sun.awt.AWTAutoShutdown");
            export(shutdown.getModule(), "sun.awt");
            shutdown.getMethod(busy ? "notifyThreadBusy" : "notifyThreadFree", Thread.class)
                    .invoke(shutdown.getMethod("getInstance").invoke(null), thread);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    private static void export(Module module, String packageName) throws Throwable {
        MethodHandles.privateLookupIn(Module.class, MethodHandles.lookup())
                .findVirtual(Module.class, "implAddExports", methodType(void.class, String.class, Module.class))
                .invoke(module, packageName, JdkInternals.class.getModule());
    }

    private static @Nullable Threads findThreads() {
        try {
            Lookup lang = MethodHandles.privateLookupIn(Thread.class, MethodHandles.lookup());
            Class<?> builder = Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder");
            Class<?> virtualThread = Class.forName("java.lang.VirtualThread");
            Class<?> localMap = Class.forName("java.lang.ThreadLocal$ThreadLocalMap");
            export(Object.class.getModule(), "jdk.internal.vm");
            Class<?> continuation = Class.forName("jdk.internal.vm.Continuation");
            return new Threads(
                    lang.findConstructor(builder, methodType(void.class, Executor.class))
                            .asType(methodType(Thread.Builder.OfVirtual.class, Executor.class)),
                    MethodHandles.privateLookupIn(virtualThread, MethodHandles.lookup())
                            .findGetter(virtualThread, "scheduler", Executor.class)
                            .asType(methodType(Executor.class, Thread.class)),
                    lang.findStatic(Thread.class, "currentCarrierThread", methodType(Thread.class)),
                    MethodHandles.lookup().findStatic(continuation, "pin", methodType(void.class)),
                    MethodHandles.lookup().findStatic(continuation, "unpin", methodType(void.class)),
                    lang.findVarHandle(Thread.class, "threadLocals", localMap),
                    lang.findVarHandle(Thread.class, "inheritableThreadLocals", localMap));
        } catch (Throwable unavailable) {
            return null;
        }
    }

    private static @Nullable Continuations findContinuations() {
        try {
            Lookup own = MethodHandles.lookup();
            Lookup lang = MethodHandles.privateLookupIn(Thread.class, own);
            export(Object.class.getModule(), "jdk.internal.vm");
            Class<?> type = Class.forName("jdk.internal.vm.Continuation");
            Class<?> scope = Class.forName("jdk.internal.vm.ContinuationScope");
            Class<?> liveFrame = Class.forName("java.lang.LiveStackFrame");
            Class<?> liveInfo = Class.forName("java.lang.LiveStackFrameInfo");
            Object ofWeft = own.findConstructor(scope, methodType(void.class, String.class))
                    .invoke("Weft");
            return new Continuations(
                    ofWeft,
                    own.findConstructor(type, methodType(void.class, scope, Runnable.class))
                            .asType(methodType(Object.class, Object.class, Runnable.class)),
                    own.findVirtual(type, "run", methodType(void.class)).asType(methodType(void.class, Object.class)),
                    own.findStatic(type, "yield", methodType(boolean.class, scope))
                            .asType(methodType(void.class, Object.class)),
                    own.findVirtual(type, "getStackTrace", methodType(StackTraceElement[].class))
                            .asType(methodType(StackTraceElement[].class, Object.class)),
                    lang.findStatic(Thread.class, "scopedValueBindings", methodType(Object.class)),
                    lang.findStatic(Thread.class, "setScopedValueBindings", methodType(void.class, Object.class)),
                    walkers(lang, scope, null),
                    walkers(lang, scope, ofWeft),
                    lang.findVirtual(liveFrame, "getMonitors", methodType(Object[].class))
                            .asType(methodType(Object[].class, StackFrame.class)),
                    MethodHandles.privateLookupIn(liveInfo, own).findVarHandle(liveInfo, "mode", int.class),
                    lang.findVarHandle(Class.forName("java.lang.ClassFrameInfo"), "classOrMemberName", Object.class),
                    MethodHandles.privateLookupIn(Class.class, own)
                            .findVarHandle(Class.class, "classRedefinedCount", int.class));
        } catch (Throwable unavailable) {
            return null;
        }
    }

    private static Walkers walkers(Lookup lang, Class<?> scopeType, @Nullable Object scope) throws Throwable {
        var options = Set.of(StackWalker.Option.SHOW_HIDDEN_FRAMES, StackWalker.Option.RETAIN_CLASS_REFERENCE);
        var factory = methodType(StackWalker.class, Set.class, scopeType);
        return new Walkers(
                (StackWalker) lang.findStatic(StackWalker.class, "newInstance", factory)
                        .invoke(options, scope),
                (StackWalker) lang.findStatic(Class.forName("java.lang.LiveStackFrame"), "getStackWalker", factory)
                        .invoke(options, scope));
    }

    private static <T> T present(@Nullable T handles) {
        if (handles == null) {
            throw new IllegalStateException("The JDK's internals are not open to Weft");
        }
        return handles;
    }

    private static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException runtime ? runtime : new IllegalStateException(failure);
    }
}
