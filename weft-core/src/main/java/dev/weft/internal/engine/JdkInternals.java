package dev.weft.internal.engine;

import static java.lang.invoke.MethodType.methodType;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * All of Weft's reflection: the parts of the JDK that {@code --add-opens java.base/java.lang} reaches.
 *
 * <p>The handles sit in records held by constants, which lets the JIT compile each call as a direct one. A record is
 * {@code null} if the flag is missing or the JDK has changed; callers ask first.
 */
final class JdkInternals {
    private record Threads(
            VarHandle builderScheduler,
            VarHandle scheduler,
            VarHandle carrier,
            ForkJoinPool defaultScheduler,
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

    private static final String TESTED_JDK = "25";

    private static final @Nullable Threads THREADS = findThreads();

    /** Finding these takes longer than all the rest of Weft's start, and only thread-bound dispatchers need them. */
    private static final class OnFirstUse {
        static final @Nullable Continuations CONTINUATIONS = findContinuations();
    }

    private static final class OnFirstSignal {
        static final @Nullable MethodHandle SIGNAL_WORK = findSignalWork();
    }

    private JdkInternals() {}

    static boolean hasCustomSchedulers() {
        return THREADS != null;
    }

    static boolean hasContinuations() {
        return OnFirstUse.CONTINUATIONS != null;
    }

    static Thread.Builder.OfVirtual virtualThreadBuilder(Executor scheduler) {
        Thread.Builder.OfVirtual builder = Thread.ofVirtual();
        present(THREADS).builderScheduler.set(builder, scheduler);
        return builder;
    }

    static Executor schedulerOf(Thread virtualThread) {
        return (Executor) present(THREADS).scheduler.get(virtualThread);
    }

    /** The calling platform thread, or the one that the calling virtual thread is mounted on. */
    static Thread currentCarrierThread() {
        Thread current = Thread.currentThread();
        return current.isVirtual() ? (Thread) present(THREADS).carrier.getVolatile(current) : current;
    }

    static ForkJoinPool defaultScheduler() {
        return present(THREADS).defaultScheduler;
    }

    /**
     * Has the pool wake or start a thread, if it has fewer at work than its parallelism. No public method is sure to: a
     * new task does that only if its queue was empty.
     */
    static void signalWork(ForkJoinPool pool) {
        MethodHandle signal = OnFirstSignal.SIGNAL_WORK;
        try {
            if (signal != null) {
                signal.invokeExact(pool);
            } else {
                pool.execute(() -> {});
            }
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
            return (Object) continuations().create.invokeExact(continuations().scope, body);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static void runContinuation(Object continuation) {
        try {
            continuations().run.invokeExact(continuation);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static void suspendContinuation() {
        try {
            continuations().suspend.invokeExact(continuations().scope);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static StackTraceElement[] stackTraceOf(Object continuation) {
        try {
            return (StackTraceElement[]) continuations().stackTrace.invokeExact(continuation);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    /** Replaces the current thread's scoped value bindings and returns the ones it had. */
    static @Nullable Object swapBindings(@Nullable Object bindings) {
        try {
            Object previous = (Object) continuations().getBindings.invokeExact();
            continuations().setBindings.invokeExact(bindings);
            return previous;
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static Walkers threadWalkers() {
        return continuations().threadWalkers;
    }

    /** These stop at the bottom of the running fiber. */
    static Walkers fiberWalkers() {
        return continuations().fiberWalkers;
    }

    /**
     * An empty slot is a released monitor in an interpreted frame. In a compiled frame it is a held one whose object the JIT
     * has optimized away, and which is real on another call.
     */
    static boolean holdsMonitor(StackFrame liveFrame) {
        try {
            boolean interpreted = (int) continuations().frameMode.get(liveFrame) == INTERPRETED;
            for (Object monitor : (Object[]) continuations().monitors.invokeExact(liveFrame)) {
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
        return (Object) continuations().frameMethod.get(frame);
    }

    static boolean isRedefined(Class<?> type) {
        return (int) continuations().redefinitions.getVolatile(type) != 0;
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
        grant("implAddExports", module, packageName);
    }

    private static void grant(String method, Module module, String packageName) throws Throwable {
        MethodHandles.privateLookupIn(Module.class, MethodHandles.lookup())
                .findVirtual(Module.class, method, methodType(void.class, String.class, Module.class))
                .invoke(module, packageName, JdkInternals.class.getModule());
    }

    private static @Nullable MethodHandle findSignalWork() {
        try {
            grant("implAddOpens", ForkJoinPool.class.getModule(), ForkJoinPool.class.getPackageName());
            return MethodHandles.privateLookupIn(ForkJoinPool.class, MethodHandles.lookup())
                    .findVirtual(ForkJoinPool.class, "signalWork", methodType(void.class));
        } catch (Throwable unavailable) {
            return null;
        }
    }

    /**
     * A later JDK may have the same names and give them another meaning, which no lookup would notice. So one that Weft
     * has not been tested on gets the JDK's scheduler, unless the user says otherwise.
     */
    private static boolean mayTune() {
        return TESTED_JDK.equals(System.getProperty("java.specification.version")) || Boolean.getBoolean("weft.anyJdk");
    }

    private static @Nullable Threads findThreads() {
        if (!mayTune() || !Thread.class.getModule().isOpen("java.lang", JdkInternals.class.getModule())) {
            return null;
        }
        try {
            Lookup own = MethodHandles.lookup();
            Lookup lang = MethodHandles.privateLookupIn(Thread.class, own);
            Class<?> builder = Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder");
            Class<?> virtualThread = Class.forName("java.lang.VirtualThread");
            Class<?> localMap = Class.forName("java.lang.ThreadLocal$ThreadLocalMap");
            Lookup virtual = MethodHandles.privateLookupIn(virtualThread, own);
            return new Threads(
                    MethodHandles.privateLookupIn(builder, own).findVarHandle(builder, "scheduler", Executor.class),
                    virtual.findVarHandle(virtualThread, "scheduler", Executor.class),
                    virtual.findVarHandle(virtualThread, "carrierThread", Thread.class),
                    (ForkJoinPool) virtual.findStaticVarHandle(virtualThread, "DEFAULT_SCHEDULER", ForkJoinPool.class)
                            .get(),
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

    private static Continuations continuations() {
        return present(OnFirstUse.CONTINUATIONS);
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
