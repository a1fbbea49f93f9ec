package dev.weft.soak;

import org.jspecify.annotations.Nullable;

/** What careless code leaves on its thread. It refers to the round, so whatever keeps it shows as a leak too. */
final class Dirt extends ClassLoader implements Thread.UncaughtExceptionHandler {
    enum Kind {
        THREAD_LOCAL,
        INHERITABLE_THREAD_LOCAL,
        NAME,
        HANDLER,
        CLASS_LOADER,
        INTERRUPT
    }

    private static final ThreadLocal<Dirt> LOCAL = new ThreadLocal<>();
    private static final ThreadLocal<Dirt> INHERITABLE = new InheritableThreadLocal<>();
    private static final String NAME = "soak-dirty";

    private final Round round;

    private Dirt(Round round) {
        this.round = round;
    }

    /** Runs the body of a coroutine, which must find its thread clean and leaves it dirty. A bound thread is exempt. */
    @SuppressWarnings("ReferenceEquality")
    static void around(Frame frame, @Nullable ClassLoader ofLauncher, Frame.Body body) throws Exception {
        Thread thread = Thread.currentThread();
        if (!thread.isVirtual()) {
            frame.run(body);
            return;
        }
        requireClean(frame.round);
        frame.require(thread.getContextClassLoader() == ofLauncher, "a coroutine lacks its launcher's class loader");
        Kind kind = Coverage.count(frame.choices.pick(Kind.class));
        if (kind == Kind.INTERRUPT) {
            frame.run(body); // an earlier interrupt would fail the coroutine
            leave(frame.round, kind);
        } else {
            leave(frame.round, kind);
            frame.run(body);
        }
    }

    static void requireClean(Round round) {
        Thread thread = Thread.currentThread();
        round.require(LOCAL.get() == null && INHERITABLE.get() == null, "a thread has a stranger's thread-local");
        round.require(!thread.getName().equals(NAME), "a thread has a stranger's name");
        round.require(!(thread.getUncaughtExceptionHandler() instanceof Dirt), "a thread has a stranger's handler");
    }

    static void leave(Round round, Kind kind) {
        Thread thread = Thread.currentThread();
        switch (kind) {
            case THREAD_LOCAL -> LOCAL.set(new Dirt(round));
            case INHERITABLE_THREAD_LOCAL -> INHERITABLE.set(new Dirt(round));
            case NAME -> thread.setName(NAME);
            case HANDLER -> thread.setUncaughtExceptionHandler(new Dirt(round));
            case CLASS_LOADER -> thread.setContextClassLoader(new Dirt(round));
            case INTERRUPT -> thread.interrupt();
        }
    }

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
        Failures.uncaught(thread, failure);
    }

    @Override
    public String toString() {
        return "dirt of round " + round.plan.seed();
    }
}
