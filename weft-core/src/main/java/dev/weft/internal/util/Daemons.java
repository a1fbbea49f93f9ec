package dev.weft.internal.util;

/** What Weft's own platform threads have in common. */
public final class Daemons {
    private Daemons() {}

    /** A thread that neither keeps the JVM alive nor retains anything from the thread that happened to start it. */
    public static Thread create(String name, Runnable body) {
        return detach(new Thread(rootGroup(), body, name, 0, false));
    }

    public static <T extends Thread> T detach(T thread) {
        thread.setDaemon(true);
        thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
        return thread;
    }

    public static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }

    /** Hands a failure that nobody else will see to the current thread's uncaught-exception handler. */
    public static void reportUncaught(Throwable failure) {
        Thread thread = Thread.currentThread();
        try {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
        } catch (Throwable ignored) {
            // As for the JVM itself, there is nobody left to tell when the handler of last resort fails.
        }
    }
}
