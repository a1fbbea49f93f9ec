package dev.weft.internal;

import dev.weft.engine.Clock;
import dev.weft.engine.Daemons;
import dev.weft.engine.SystemClock;
import dev.weft.engine.ThreadSlot;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Where coroutines get their time, their turns and their luck. Children inherit it with the context. This class is the
 * real world; a test overrides it.
 */
public class Environment {
    public static final Environment REAL = new Environment();

    protected Environment() {}

    /** The environment of the calling coroutine, or of the one whose completion handlers are running. */
    public static Environment current() {
        return ThreadSlot.get() instanceof Strand strand ? strand.environment() : REAL;
    }

    public Clock clock() {
        return SystemClock.INSTANCE;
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

    /** Takes a failure that no handler has taken. */
    public void unhandled(Throwable failure) {
        Daemons.reportUncaught(failure);
    }
}
