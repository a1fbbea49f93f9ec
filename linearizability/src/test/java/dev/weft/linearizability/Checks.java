package dev.weft.linearizability;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.lincheck.Lincheck;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.StressOptions;

/** The ways of running Lincheck, and how long each searches. */
public final class Checks {
    private static final boolean STRESS = Boolean.getBoolean("weft.stress");

    /** Lincheck switches threads only at objects that it has seen escape, and it overlooks what a lambda captures. */
    @SuppressWarnings("UnusedVariable")
    private static volatile Runnable escaped;

    private Checks() {}

    /** Checks random scenarios of the subject's operations against the specification's methods of the same names. */
    static void linearizable(Class<?> subject, Class<?> specification) {
        options(specification).check(subject);
    }

    /** For operations that take the id of their thread: the sequential parts would share a thread under other ids. */
    static void linearizablePerThread(Class<?> subject, Class<?> specification) {
        options(specification).actorsBefore(0).actorsAfter(0).check(subject);
    }

    private static ModelCheckingOptions options(Class<?> specification) {
        return new ModelCheckingOptions()
                .sequentialSpecification(specification)
                .iterations(STRESS ? 100 : 12)
                .invocationsPerIteration(STRESS ? 500 : 30)
                .threads(STRESS ? 3 : 2)
                .actorsPerThread(3)
                .actorsBefore(1)
                .actorsAfter(3);
    }

    /** Lets two threads race freely through as many operations each. A shorter scenario might not be balanced. */
    static void racing(Class<?> subject, Class<?> specification) {
        new StressOptions()
                .sequentialSpecification(specification)
                .iterations(STRESS ? 100 : 1)
                .invocationsPerIteration(STRESS ? 2_000 : 500)
                .threads(2)
                .actorsPerThread(3)
                .actorsBefore(0)
                .actorsAfter(0)
                .minimizeFailedScenario(false)
                .check(subject);
    }

    /** Runs the scenario under many schedules. It fails if any of them throws or hangs. */
    public static void explore(Runnable scenario) {
        Lincheck.runConcurrentTest(STRESS ? 2_000 : 120, scenario);
    }

    /** Runs the first part on this thread and each other on its own, and throws what any of them threw. */
    public static void together(Runnable first, Runnable... others) {
        var failure = new AtomicReference<Throwable>();
        List<Thread> threads = new ArrayList<>();
        escaped = first;
        for (Runnable part : others) {
            escaped = part;
            var thread = new Thread(() -> {
                try {
                    part.run();
                } catch (RuntimeException | AssertionError thrown) {
                    failure.set(thrown);
                }
            });
            threads.add(thread);
            thread.start();
        }
        first.run();
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException interrupt) {
            failure.set(interrupt);
        }
        if (failure.get() != null) {
            throw new AssertionError(failure.get());
        }
    }
}
