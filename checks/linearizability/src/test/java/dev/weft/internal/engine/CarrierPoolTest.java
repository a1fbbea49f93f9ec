package dev.weft.internal.engine;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.weft.linearizability.Checks;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Races submitters against carriers that fall asleep and wake. The carrier monitor, which would make up for a lost wake-up
 * within a millisecond, is never started. Tasks block, so no carrier comes back for what another should have taken.
 *
 * <p>Lincheck begins by trying every switch away from the first part, so that is the one with the window in question.
 */
class CarrierPoolTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void taskThatArrivesAsTheCarrierFallsAsleepIsRun(boolean multicore) {
        explore(() -> {
            var pool = new Pool(1, multicore);
            pool.assertBegun(1, pool.searchingCarrier(), pool::submitBlocking);
        });
    }

    @Test
    void carrierThatFallsAsleepDuringASubmissionIsWoken() {
        explore(() -> {
            var pool = new Pool(1, false);
            pool.assertBegun(1, pool::submitBlocking, pool.searchingCarrier());
        });
    }

    @Test
    void strayPermitWakesNoCarrier() {
        explore(() -> {
            var pool = new Pool(1, false);
            Runnable carrier = pool.searchingCarrier();
            pool.platform.unpark(pool.real.carriers()[0]);
            pool.assertBegun(1, carrier, pool::submitBlocking);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void taskThatArrivesAsTheCarrierEndsItsLastIsRun(boolean multicore) {
        explore(() -> {
            var pool = new Pool(1, multicore);
            Runnable carrier = pool.searchingCarrier();
            pool.real.submit(() -> {});
            pool.assertBegun(1, carrier, pool::submitBlocking);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void searcherThatFindsATaskHandsTheSearchOn(boolean multicore) {
        explore(() -> {
            var pool = new Pool(2, multicore);
            Runnable sleeper = pool.sleepingCarrier();
            Runnable searcher = pool.searchingCarrier();
            pool.submitBlocking();
            pool.assertBegun(2, searcher, pool::submitBlocking, sleeper);
        });
    }

    @Test
    void twoSubmittersWakeACarrierEach() {
        explore(() -> {
            var pool = new Pool(2, false);
            pool.assertBegun(
                    2, pool::submitBlocking, pool::submitBlocking, pool.sleepingCarrier(), pool.sleepingCarrier());
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void taskQueuedOnABlockedCarrierIsTakenByOneThatWasFallingAsleep(boolean multicore) {
        explore(() -> {
            var pool = new Pool(2, multicore);
            Runnable thief = pool.searchingCarrier();
            Carrier busy = pool.busyCarrier();
            pool.assertBegun(2, thief, () -> {
                busy.runNext(pool::block);
                busy.runNext(pool::block); // goes into the carrier's queue, unless the thief has taken the first
                pool.block();
            });
        });
    }

    /** Once the spare has retired, only the carrier monitor can replace it. So the task may be left, but no count may be off. */
    @Test
    void spareEitherRetiresOrIsWoken() {
        explore(() -> {
            var pool = new Pool(1, false);
            pool.busyCarrier();
            pool.real.allowFor(1, 1);
            pool.runToRest(pool.searchingCarrier(), pool::submitBlocking, pool::block);
        });
    }

    private static void explore(Runnable scenario) {
        Checks.explore(
                scenario,
                SimulatedPlatform.ATOMIC_STATE,
                SimulatedPlatform.UNSEEN_CLOCK,
                forClasses(CarrierMonitor.class.getName()).allMethods().ignore(),
                // By default, Lincheck switches neither inside an operation of this queue nor before it.
                forClasses(ConcurrentLinkedQueue.class.getName()).allMethods().treatAsAtomic());
    }

    /** A real pool whose carriers are never started: their loops run as parts of the scenario. */
    private static final class Pool {
        final CarrierPool real;
        final SimulatedPlatform platform;

        private final AtomicInteger blocked = new AtomicInteger();

        Pool(int parallelism, boolean multicore) {
            platform = new SimulatedPlatform(multicore);
            real = new CarrierPool(parallelism, platform);
        }

        Runnable searchingCarrier() {
            return real.register(real.carriers())::serveUntilRetired;
        }

        /** One that has found a task. The scenario plays that task. */
        Carrier busyCarrier() {
            Carrier carrier = real.register(real.carriers());
            real.endSearch(true);
            return carrier;
        }

        /** Its loop runs here until it parks, and begins again once it is woken: with a search, as after any rest. */
        Runnable sleepingCarrier() {
            Carrier carrier = real.register(real.carriers());
            try {
                carrier.serveUntilRetired();
            } catch (CancellationException parked) {
                // Before the run, nobody could unpark it.
            }
            return () -> {
                while (carrier.isIdle()) {
                    platform.park(carrier);
                }
                carrier.serveUntilRetired();
            };
        }

        void submitBlocking() {
            real.submitFromOutside(this::block);
        }

        void block() {
            blocked.incrementAndGet();
            platform.block();
        }

        void assertBegun(int tasks, Runnable... parts) {
            assertEquals(tasks, runToRest(parts), "tasks begun when no thread could go on");
        }

        /** Returns how many tasks were blocked when no thread could go on. Only their carriers may count as awake. */
        int runToRest(Runnable... parts) {
            var seen = new AtRest();
            platform.run(
                    () -> {
                        seen.blocked = blocked.get();
                        seen.awake = real.awakeCount();
                        seen.room = real.hasRoom();
                    },
                    parts);
            assertEquals(seen.blocked, seen.awake, "carriers counted as awake");
            assertEquals(seen.awake < real.parallelism, seen.room, "whether a carrier counts as asleep or searching");
            return seen.blocked;
        }
    }

    private static final class AtRest {
        int blocked;
        int awake;
        boolean room;
    }
}
