package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.internal.engine.Fiber;
import dev.weft.internal.engine.ThreadSlot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Weft remembers where a wait on a bound thread held no monitor. That must never hide one. */
class HeldMonitorsTest extends TracedTest {
    private static final int LAPS = 3;

    /** More frames than the JDK's stack walker reads in its first few batches. */
    private static final int DEEP = 70;

    @AutoClose
    private final CloseableDispatcher bound = Dispatchers.newSingleThread("bound");

    private final Object lock = new Object();

    /** Runs each lap from the same call sites, so that all but the first meet frames that Weft has seen. */
    private void inLaps(Action<?> lap) {
        assumeTrue(TUNED);
        runBlocking(() -> launch(bound, () -> {
            for (int i = 0; i < LAPS; i++) {
                lap.run();
            }
        }));
    }

    private static String outcomeOf(Runnable wait) {
        try {
            wait.run();
            return "waited";
        } catch (IllegalStateException refusal) {
            return refusal.getMessage().replaceFirst(".*holds a monitor, taken in .*\\.(\\w+)\\(\\w+\\.java.*", "$1");
        }
    }

    private static List<String> outcomesOf(Runnable... waits) {
        var outcomes = new ArrayList<String>();
        for (Runnable wait : waits) {
            outcomes.add(outcomeOf(wait));
        }
        return outcomes;
    }

    private void runLockedIf(boolean locks, Runnable work) {
        if (locks) {
            synchronized (lock) {
                work.run();
            }
        } else {
            work.run();
        }
    }

    private static void descend(int depth, Runnable work) {
        if (depth == 0) {
            work.run();
        } else {
            descend(depth - 1, work);
        }
    }

    private void overloaded(int unused) {
        yieldNow();
    }

    private synchronized void overloaded(long unused) {
        yieldNow();
    }

    @Test
    void oneMethodMayWaitOutsideItsMonitorButNotInsideAtAnyDepth() {
        inLaps(() -> {
            for (int frames = 0; frames < DEEP; frames++) {
                int depth = frames;
                for (boolean locks : List.of(false, true)) {
                    assertThat(outcomeOf(() -> runLockedIf(locks, () -> descend(depth, Coroutines::yieldNow))))
                            .isEqualTo(locks ? "runLockedIf" : "waited");
                }
            }
        });
    }

    @Test
    void aSynchronizedMethodIsNotTakenForItsOverload() {
        inLaps(() -> assertThat(outcomesOf(() -> overloaded(0), () -> overloaded(0L)))
                .containsExactly("waited", "overloaded"));
    }

    @Test
    @SuppressWarnings("WaitNotInLoop") // It only makes the JVM inflate the monitor.
    void anInflatedMonitorCountsUntilItIsReleased() {
        inLaps(() -> {
            synchronized (lock) {
                lock.wait(1);
            }
            assertThat(outcomesOf(() -> runLockedIf(true, Coroutines::yieldNow), Coroutines::yieldNow))
                    .containsExactly("runLockedIf", "waited");
        });
    }

    private static boolean isRefusedUnderANewLock() {
        var local = new Object();
        synchronized (local) {
            return Fiber.obstacle() != null;
        }
    }

    /** The optimizing compiler removes such a lock after some tens of thousands of calls, as the stress profile makes. */
    @Test
    void aLockThatTheJitRemovesStillCounts() {
        int calls = Boolean.getBoolean("weft.stress") ? 200_000 : 100;
        inLaps(() -> {
            for (int call = 0; call < calls; call++) {
                assertThat(isRefusedUnderANewLock()).as("call %d", call).isTrue();
            }
        });
    }

    @Test
    void aMonitorBeneathTheLaunchersFiberStillKeepsAChildFromStartingInPlace() {
        inLaps(() -> {
            for (boolean locks : List.of(false, true)) {
                var order = new ArrayList<String>();
                var resumed = CompletableJob.create();
                coroutineScope(() -> {
                    launch(() -> {
                        launch(Start.UNDISPATCHED, () -> order.add("child"));
                        order.add("launcher");
                        resumed.complete();
                    });
                    runLockedIf(locks, () -> ThreadSlot.runEmpty(resumed::join));
                });
                assertThat(order.getFirst()).isEqualTo(locks ? "launcher" : "child");
            }
        });
    }
}
