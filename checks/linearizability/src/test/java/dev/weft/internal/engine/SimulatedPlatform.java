package dev.weft.internal.engine;

import static dev.weft.linearizability.Checks.together;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;

/**
 * Parks and wakes carriers under Lincheck, and finds the moment when no thread can go on.
 *
 * <p>Lincheck stops the clock, and lets a park return at once, which would hide a missing unpark. Inside a {@link
 * FutureTask} it does park a thread, so each wait here is one of those.
 */
final class SimulatedPlatform extends Platform {
    static final ManagedStrategyGuarantee ATOMIC_STATE =
            forClasses(State.class.getCanonicalName()).allMethods().treatAsAtomic();
    static final ManagedStrategyGuarantee UNSEEN_CLOCK =
            forClasses(SimulatedPlatform.class.getName()).methods("nanoTime").ignore();

    /** A search gives up after one such step, and a queue is overdue after two. */
    private static final long NANOS_PER_READING = 30_000;

    private final boolean multicore;
    private final State state = new State();
    private long now;

    SimulatedPlatform(boolean multicore) {
        this.multicore = multicore;
    }

    @Override
    boolean isMulticore() {
        return multicore;
    }

    @Override
    long nanoTime() {
        return now += NANOS_PER_READING;
    }

    /** Throws {@link CancellationException} if no thread is left that could unpark the carrier. */
    @Override
    void park(Carrier carrier) {
        await(carrier);
    }

    @Override
    void parkNanos(Carrier carrier, long nanos) {
        now += nanos;
    }

    @Override
    void unpark(Carrier carrier) {
        if (state.unpark(carrier) instanceof Wait wait) {
            wait.end().run();
        }
    }

    /** Blocks the calling thread until the run has come to rest. */
    void block() {
        try {
            await(new Object());
        } catch (CancellationException atRest) {
            // The verdict is in.
        }
    }

    /** Runs the parts together. As soon as each has ended, blocked or parked, it calls {@code atRest} and ends them. */
    void run(Runnable atRest, Runnable... parts) {
        state.begin(parts.length, atRest);
        var others = new Runnable[parts.length - 1];
        for (int i = 0; i < others.length; i++) {
            others[i] = untilRest(parts[i + 1]);
        }
        together(untilRest(parts[0]), others);
    }

    private Runnable untilRest(Runnable part) {
        return () -> {
            try {
                part.run();
                deactivate();
            } catch (CancellationException atRest) {
                // The only way out of a carrier's loop.
            }
        };
    }

    private void await(Object waiter) {
        var wait = new Wait(waiter, new FutureTask<>(() -> null));
        if (state.park(wait)) {
            deactivate();
            try {
                wait.end().get();
            } catch (InterruptedException | ExecutionException impossible) {
                throw new AssertionError(impossible);
            }
        }
    }

    private void deactivate() {
        for (Wait wait : state.deactivate()) {
            wait.end().cancel(false);
        }
    }

    private record Wait(Object waiter, FutureTask<?> end) {}

    /** Each method is one step for Lincheck. */
    private static final class State {
        private final List<Wait> waits = new ArrayList<>();
        private final List<Carrier> permits = new ArrayList<>();

        /** The threads that neither wait nor have ended. It is zero before a run and after it. */
        private int active;

        private Runnable atRest;

        void begin(int threads, Runnable whenAtRest) {
            active = threads;
            atRest = whenAtRest;
        }

        /** Returns whether the caller must wait. */
        boolean park(Wait wait) {
            if (active == 0) {
                throw new CancellationException();
            }
            return !permits.remove(wait.waiter()) && waits.add(wait);
        }

        /** Returns the wait to end, or {@code null} if the carrier keeps a permit for its next one. */
        Wait unpark(Carrier carrier) {
            for (int i = 0; active > 0 && i < waits.size(); i++) {
                if (waits.get(i).waiter().equals(carrier)) {
                    active++;
                    return waits.remove(i);
                }
            }
            if (!permits.contains(carrier)) {
                permits.add(carrier);
            }
            return null;
        }

        /** Returns the waits that nobody can end any more. */
        Wait[] deactivate() {
            if (active == 0 || --active > 0) {
                return new Wait[0];
            }
            atRest.run();
            return waits.toArray(new Wait[0]);
        }
    }
}
