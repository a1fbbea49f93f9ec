package dev.weft.linearizability;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.weft.internal.util.StackHeadroom;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.api.Assertions;

/** The ways of running Lincheck. */
public final class Checks {
    private static final boolean STRESS = Boolean.getBoolean("weft.stress");
    private static final Depth DEPTH = Depth.chosen();

    /** Lincheck switches threads only at objects that it has seen escape, and it overlooks what a lambda captures. */
    @SuppressWarnings("UnusedVariable")
    private static volatile Runnable escaped;

    /** What the next {@link Script} runs. Lincheck makes its subjects itself, with no arguments. */
    private static Runnable nextScenario;

    static {
        Instrumenting.begin(STRESS);
    }

    private Checks() {}

    /** Checks random scenarios of the subject's operations against the specification's methods of the same names. */
    static void linearizable(Class<?> subject, Class<?> specification) {
        randomScenarios(specification).check(subject);
    }

    /** For operations that take the id of their thread: the sequential parts would share a thread under other ids. */
    static void linearizablePerThread(Class<?> subject, Class<?> specification) {
        randomScenarios(specification).actorsBefore(0).actorsAfter(0).check(subject);
    }

    private static ModelCheckingOptions randomScenarios(Class<?> specification) {
        return modelChecking(specification)
                .iterations(DEPTH.scenarios())
                .invocationsPerIteration(DEPTH.randomSchedules())
                .threads(DEPTH.threads())
                .actorsPerThread(DEPTH.operations())
                .actorsBefore(1)
                .actorsAfter(3);
    }

    /** Spends no schedules inside calls that touch nothing shared. */
    private static ModelCheckingOptions modelChecking(Class<?> specification) {
        return new ModelCheckingOptions()
                .sequentialSpecification(specification)
                .addGuarantee(forClasses(StackHeadroom.class.getName())
                        .methods("require")
                        .ignore())
                .addGuarantee(forClasses(Assertions.class.getName())
                        .methods("assertEquals", "assertTrue", "assertFalse", "assertNull")
                        .ignore());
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
    public static void explore(Runnable scenario, ManagedStrategyGuarantee... guarantees) {
        ModelCheckingOptions options = modelChecking(Returning.class)
                .iterations(1)
                .invocationsPerIteration(DEPTH.writtenSchedules())
                .threads(1)
                .actorsPerThread(1)
                .actorsBefore(0)
                .actorsAfter(0)
                .minimizeFailedScenario(false);
        for (ManagedStrategyGuarantee guarantee : guarantees) {
            options.addGuarantee(guarantee);
        }
        nextScenario = scenario;
        options.check(Script.class);
    }

    /** A scenario as a subject with one operation, because {@code Lincheck.runConcurrentTest} takes no guarantees. */
    public static class Script {
        private final Runnable scenario = nextScenario;

        @Operation
        public void run() {
            scenario.run();
        }
    }

    /** The specification of every {@link Script}: it returns, and throws nothing. */
    public static class Returning {
        public void run() {}
    }

    /** Runs the first part on this thread and each other on its own, and throws what any of them threw. */
    public static void together(Runnable first, Runnable... others) {
        var failure = new AtomicReference<Throwable>();
        var threads = new Thread[others.length];
        escaped = first;
        for (int i = 0; i < others.length; i++) {
            Runnable part = others[i];
            escaped = part;
            threads[i] = new Thread(() -> {
                try {
                    part.run();
                } catch (RuntimeException | AssertionError thrown) {
                    failure.set(thrown);
                }
            });
        }
        for (Thread thread : threads) {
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
