package dev.weft.test;

import static dev.weft.Coroutines.coroutineScope;

import dev.weft.Action;
import dev.weft.Coroutines;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.job.JobNode;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the waits that one run of a test reaches inside {@code cancelSomewhere}, from 1, and cancels at one of them.
 *
 * <p>A wait that suspends is cancelled while it does, so that it has something to take back. Any other is cancelled as it
 * begins. The undisturbed run tells which is which.
 */
@SuppressWarnings("ReferenceEquality")
final class CancellationPoints {
    private final int target;
    private final boolean targetSuspends;

    // Guarded by this.
    private final Set<JobNode> blocks = new HashSet<>();
    private final Map<JobNode, Integer> latestWaits = new HashMap<>();
    private final BitSet suspending = new BitSet();
    private int waits;
    private boolean hasEnteredBlock;
    private @Nullable JobNode cancelledBlock;
    private String place = "a wait that this run did not reach";

    private CancellationPoints(int target, boolean targetSuspends) {
        this.target = target;
        this.targetSuspends = targetSuspends;
        Environment.observeWaits();
    }

    static CancellationPoints undisturbed() {
        return new CancellationPoints(0, false);
    }

    /** Those of a further run, which is cancelled at that wait of this one. */
    synchronized CancellationPoints cancellingAt(int wait) {
        return new CancellationPoints(wait, suspending.get(wait));
    }

    synchronized int waits() {
        return waits;
    }

    synchronized boolean hasEnteredBlock() {
        return hasEnteredBlock;
    }

    /** Where this run was cancelled. */
    synchronized String place() {
        return place;
    }

    /** Runs a block as a scope, and returns whether this run's cancellation has hit it. */
    <X extends Exception> boolean run(Action<X> block) throws X {
        JobNode[] scope = new JobNode[1];
        try {
            coroutineScope(() -> {
                scope[0] = (JobNode) Coroutines.currentJob();
                enter(scope[0]);
                block.run();
            });
        } catch (CancellationException noResult) {
            if (!isCancelled(scope[0]) || scope[0].failure() != null) {
                throw noResult;
            }
        }
        return isCancelled(scope[0]);
    }

    private synchronized void enter(JobNode block) {
        blocks.add(block);
        hasEnteredBlock = true;
    }

    private synchronized boolean isCancelled(@Nullable JobNode block) {
        return block != null && block == cancelledBlock;
    }

    void onWait(JobNode job) {
        boolean strikes = false;
        synchronized (this) {
            if (blockAround(job) != null) {
                latestWaits.put(job, ++waits);
                strikes = waits == target && !targetSuspends;
            }
        }
        if (strikes) {
            cancelAround(job);
        }
    }

    void onSuspend(JobNode job) {
        Integer wait;
        synchronized (this) {
            wait = latestWaits.remove(job);
            if (wait != null) {
                suspending.set(wait);
            }
        }
        if (wait != null && wait == target && targetSuspends) {
            cancelAround(job);
        }
    }

    private synchronized @Nullable JobNode blockAround(JobNode job) {
        JobNode above = job;
        while (above != null && !blocks.contains(above)) {
            above = above.parent();
        }
        return above;
    }

    /** The caller is in the middle of a wait, so whatever the cancellation sets off must not see its coroutine. */
    private void cancelAround(JobNode job) {
        JobNode block = Objects.requireNonNull(blockAround(job));
        synchronized (this) {
            cancelledBlock = block;
            place = placeOfCaller();
        }
        ThreadSlot.runEmpty(() -> block.cancel("cancelSomewhere has cancelled it"));
    }

    /** The innermost frame of the user's. A coroutine of an operator may have none; then it is Weft's outermost. */
    private static String placeOfCaller() {
        List<StackWalker.StackFrame> frames = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(stack -> stack.takeWhile(frame -> !frame.getMethodName().equals("runBody"))
                        .filter(frame -> frame.getDeclaringClass().getClassLoader() != null)
                        .toList());
        StackWalker.StackFrame caller = frames.stream()
                .filter(frame -> !isWefts(frame.getDeclaringClass()))
                .findFirst()
                .orElse(frames.reversed().stream()
                        .filter(frame -> !frame.getClassName().startsWith("dev.weft.internal.kernel."))
                        .findFirst()
                        .orElseThrow());
        return caller.getFileName() + ":" + caller.getLineNumber();
    }

    /** Weft's own tests are in its packages too, but not in its jars. */
    private static boolean isWefts(Class<?> type) {
        var source = type.getProtectionDomain().getCodeSource();
        return type.getName().startsWith("dev.weft.")
                && (source == null
                        || source.equals(Coroutines.class.getProtectionDomain().getCodeSource())
                        || (type.getPackage() == TestRun.class.getPackage()
                                && source.equals(
                                        TestRun.class.getProtectionDomain().getCodeSource()))
                        || String.valueOf(source.getLocation()).endsWith(".jar"));
    }
}
