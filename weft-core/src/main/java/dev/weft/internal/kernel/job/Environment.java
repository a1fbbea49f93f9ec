package dev.weft.internal.kernel.job;

import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.time.Clock;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.util.Daemons;
import java.time.InstantSource;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Where coroutines get their time, their turns and their luck. Children inherit it with the context. This class is the
 * real world; a test overrides it.
 */
public class Environment {
    public static final Environment REAL = new Environment();

    /** Set by a test before it launches anything, and never cleared. Until then a wait pays only for reading it. */
    private static boolean observesWaits;

    protected Environment() {}

    /** Whether some environment in this JVM wants {@link #onWait} and {@link #onSuspend}. */
    public static boolean observesWaits() {
        return observesWaits;
    }

    public static void observeWaits() {
        observesWaits = true;
    }

    /** The environment of the calling coroutine, or of the one whose completion handlers are running. */
    public static Environment current() {
        return ThreadSlot.get() instanceof JobRunner runner ? runner.environment() : REAL;
    }

    public Clock clock() {
        return SystemClock.INSTANCE;
    }

    /** The time of {@link #clock}, as users see it. */
    public InstantSource instantSource() {
        return InstantSource.system();
    }

    /** For use by the calling thread, right away. */
    public RandomGenerator random() {
        return ThreadLocalRandom.current();
    }

    /** The dispatcher that serves coroutines which ask for the given one; the same answer each time. */
    public BaseDispatcher substitute(BaseDispatcher requested) {
        return requested;
    }

    /** What {@code Dispatchers.main()} is here, if it is not the toolkit's. */
    public @Nullable BaseDispatcher main() {
        return null;
    }

    /** Where a coroutine belongs that is launched from here, in a free-standing scope made in {@code ofScope}. */
    public Environment hostFor(Environment ofScope) {
        return ofScope.isOver() ? this : ofScope;
    }

    protected boolean isOver() {
        return false;
    }

    /** Learns of a coroutine of a free-standing scope, which no coroutine waits for. */
    public void track(JobNode coroutine) {}

    /** Called by the job's body just before a wait looks for its cancellation. */
    public void onWait(JobNode job) {}

    /** Called by the job's body when a wait is about to give back the turn. */
    public void onSuspend(JobNode job) {}

    /** Learns that a coroutine depends on a callback or a future, which another thread may be going to complete. */
    public void onCallback() {}

    /** Takes a failure that no handler has taken. */
    public void unhandled(Throwable failure) {
        Daemons.reportUncaught(failure);
    }
}
