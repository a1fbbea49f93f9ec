package dev.weft.conformance;

import static dev.weft.Coroutines.isActive;

import dev.weft.CancelledError;
import dev.weft.conformance.Operator.Kind;
import dev.weft.flow.Flow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Stands between each two operators of a chain, and holds every collection to these rules:
 *
 * <ul>
 *   <li>Once it has begun, so do its upstreams. They end before it does, and each cleanup runs exactly once. But
 *       no body begins if the signal of a {@code takeUntil} is there already.
 *   <li>After a stop or a cancellation, no further flow starts and no further value is passed on.
 *   <li>It ends as cancelled only if it was, and no stop hides a cancellation.
 *   <li>Each failure reaches the collector, an operator that handles failures, or the exception handler.
 * </ul>
 */
final class EndingRules {
    private final Runnable onEvent;
    private final List<String> broken = new ArrayList<>();
    private final List<Throwable> thrown = new ArrayList<>();
    private final List<Throwable> seen = new ArrayList<>();

    EndingRules(Runnable onEvent) {
        this.onEvent = onEvent;
    }

    void collect(Chain chain) {
        try {
            new Run(chain, false).collect(_ -> require(isActive(), chain, "gave a value to a cancelled collector"));
        } catch (RuntimeException failure) {
            seen(failure);
        } // what a CancelledError carries is left for the coroutine to report
    }

    void seen(Throwable failure) {
        seen.add(failure);
    }

    /** Returns null if all is well. */
    String firstBroken() {
        Set<Throwable> lost = failuresIn(thrown);
        lost.removeAll(failuresIn(seen));
        lost.forEach(failure -> broken.add("Lost: " + failure));
        return broken.isEmpty() ? null : "\n  " + broken.getFirst();
    }

    private void require(boolean holds, Chain chain, String otherwise) {
        if (!holds) {
            broken.add(chain + " " + otherwise);
        }
    }

    private static Set<Throwable> failuresIn(List<Throwable> roots) {
        Set<Throwable> all = Collections.newSetFromMap(new IdentityHashMap<>());
        roots.forEach(root -> addWithAttached(root, all));
        all.removeIf(EndingRules::isCancellation);
        return all;
    }

    private static void addWithAttached(Throwable failure, Set<Throwable> all) {
        if (failure != null && all.add(failure)) {
            addWithAttached(failure.getCause(), all);
            List.of(failure.getSuppressed()).forEach(suppressed -> addWithAttached(suppressed, all));
        }
    }

    private static boolean isCancellation(Throwable ending) {
        return ending instanceof CancelledError || ending instanceof CancellationException;
    }

    /** One collection of one operator, together with the buffers that are fused with it. */
    private final class Run {
        private final Chain chain;
        private final int[] starts = new int[2];
        private final List<String> cleanups = new ArrayList<>();
        private final boolean beganCancelled = !isActive();
        private Chain unfused;
        private int runningInputs;
        private boolean inputWasCancelled;
        private boolean stopped;
        private boolean ended;

        /** Whether a {@code takeUntil} further down may have had its signal before it began. */
        private final boolean mayBeUnwanted;

        Run(Chain chain, boolean beforeTakeUntil) {
            this.chain = chain;
            this.mayBeUnwanted = beforeTakeUntil && beganCancelled;
        }

        void collect(Consumer<Integer> downstream) {
            onEvent.run();
            try {
                Unguarded.collect(build(chain), value -> pass(value, downstream));
                require(!stopped, chain, "swallowed what its collector threw");
                require(isActive() || !inputWasCancelled, chain, "completed although it was cancelled");
            } catch (RuntimeException | CancelledError ending) {
                thrown.addAll(failuresIn(List.of(ending)));
                require(!isCancellation(ending) || stopped || !isActive(), chain, "threw a stray " + ending);
                throw ending;
            } finally {
                ended = true;
                checkUpstream();
                onEvent.run();
            }
        }

        private void pass(int value, Consumer<Integer> downstream) {
            require(!stopped && !ended, chain, "emitted after its end");
            onEvent.run();
            try {
                downstream.accept(value);
            } catch (RuntimeException | CancelledError stop) {
                stopped = true;
                thrown.addAll(failuresIn(List.of(stop)));
                throw stop;
            }
        }

        private void checkUpstream() {
            require(runningInputs == 0, chain, "ended before its upstream");
            Operator operator = unfused.operator();
            if (operator == Operator.USING && beganCancelled) {
                require(cleanups.isEmpty() && starts[0] == 0, chain, "opened its resource too late");
                return;
            }
            boolean mayEndBeforeUpstream = operator == Operator.ON_START
                    || (operator == Operator.SCAN && stopped)
                    || (operator.isHandWritten() && beganCancelled);
            for (int i = 0; i < unfused.inputs().size() && !mayEndBeforeUpstream; i++) {
                require(starts[i] > 0 || !operator.startsAtOnce(i), chain, "never collected input " + i);
            }
            String due = operator.cleanup();
            require(due == null || mayBeUnwanted || cleanups.contains(due), chain, "never ran " + due);
        }

        private Flow<Integer> build(Chain part) {
            List<Chain> inputs = part.inputs();
            if (part.operator().kind == Kind.FUSING
                    && inputs.getFirst().operator().endsInChannel()) {
                return WeftRun.operator(part, List.of(build(inputs.getFirst())), () -> this::logCleanup);
            }
            unfused = part;
            return WeftRun.operator(
                    part,
                    IntStream.range(0, inputs.size()).mapToObj(this::input).toList(),
                    () -> this::logCleanup);
        }

        private long logCleanup(String cleanup, Throwable cause) {
            require(!cleanups.contains(cleanup), chain, "repeated " + cleanup);
            require(!ended, chain, "ended before " + cleanup);
            cleanups.add(cleanup);
            if (cause != null) {
                thrown.add(cause);
            }
            onEvent.run();
            return Delays.LONGEST / 2;
        }

        private Flow<Integer> input(int index) {
            Operator operator = unfused.operator();
            return Unguarded.flow(downstream -> {
                boolean due = starts[index]++ == 0 && operator.startsAtOnce(index);
                // A producer learns of a stop only by being cancelled.
                boolean wanted = isActive() && !(stopped && operator.kind == Kind.PLAIN);
                require(!ended && (due || wanted), chain, "started input " + index + " too late");
                runningInputs++;
                try {
                    new Run(
                                    unfused.inputs().get(index),
                                    mayBeUnwanted || (operator == Operator.TAKE_UNTIL && index == 0))
                            .collect(downstream);
                } catch (CancelledError cancellation) {
                    inputWasCancelled = true;
                    throw cancellation;
                } catch (RuntimeException failure) {
                    if (operator.handlesFailureOf(index) && !stopped && isActive()) {
                        seen(failure);
                    }
                    throw failure;
                } finally {
                    runningInputs--;
                }
            });
        }
    }
}
