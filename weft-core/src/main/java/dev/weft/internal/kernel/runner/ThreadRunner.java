package dev.weft.internal.kernel.runner;

import dev.weft.Task;
import dev.weft.internal.engine.Parking;
import dev.weft.internal.engine.Spinning;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.BoundThreads;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A runner that is a whole thread: a worker, or a guest, which is a user's thread that waits or opens a scope. */
public class ThreadRunner extends CoroutineRunner {
    private static final VarHandle GRANTED = Handles.field(MethodHandles.lookup(), "granted", boolean.class);

    /** Whether the next turn is there. It may arrive before the runner has given back the last one. */
    private volatile boolean granted;

    /** That turn, as {@link #stored}. */
    private @Nullable Turn nextTurn;

    /** Somebody other than Weft interrupted the thread. A guest gets its flag back when it leaves. */
    private boolean interruptedByOthers;

    private short missedSpins = Spinning.MISSES_TO_STOP;

    /** Whether the thread is Weft's, so that no caller is there to hear of an interrupt. */
    private final boolean worker;

    private ThreadRunner(boolean interruptible, boolean worker) {
        super(interruptible);
        this.worker = worker;
    }

    /** The runner of the calling worker. */
    public static ThreadRunner ofWorker() {
        if (ThreadSlot.get() instanceof ThreadRunner runner) {
            return runner;
        }
        var runner = new ThreadRunner(true, true);
        ThreadSlot.set(runner);
        return runner;
    }

    public static ThreadRunner guest() {
        BoundThread host = BoundThreads.current();
        return host == null ? new ThreadRunner(true, false) : new OnBoundThread(host);
    }

    /** Calls the body with the calling thread renamed, if that is a worker. Other threads are not Weft's to rename. */
    public static <T extends @Nullable Object, X extends Exception> T named(String name, Task<T, X> body) throws X {
        if (!(current() instanceof ThreadRunner runner && runner.worker)) {
            return body.call();
        }
        String previous = runner.thread.getName();
        runner.thread.setName(name);
        try {
            return body.call();
        } finally {
            runner.thread.setName(previous);
        }
    }

    /** Sets the interrupt flag again if this runner took it. */
    public final void returnInterrupt() {
        if (interruptedByOthers) {
            thread.interrupt();
        }
    }

    @Override
    public final void grant(Turn next) {
        nextTurn = stored(next);
        granted = true; // volatile: unparking a thread that has a permit left over orders nothing
        LockSupport.unpark(thread);
    }

    @Override
    final Turn park() {
        if (!thread.isVirtual()) {
            Parking.spinBriefly(() -> granted);
        } else if (Spinning.MAY_PAY) {
            missedSpins = Spinning.spinIfItPays(missedSpins, () -> granted);
        }
        if (!granted) {
            block();
        }
        return awaitGrant();
    }

    /** Apart from {@link #park}, like all that follows a wait: see the engine's {@code Worker.run}. */
    private Turn awaitGrant() {
        boolean keepFlag = false;
        while (true) {
            if (thread.isInterrupted()) {
                keepFlag |= takeInterrupt();
            }
            if (granted) {
                break;
            }
            block();
        }
        Turn next = nextTurn != null ? nextTurn : Turn.FREE;
        nextTurn = null;
        GRANTED.set(this, false);
        Parking.afterWait();
        if (keepFlag) {
            thread.interrupt();
        }
        return next;
    }

    void block() {
        Parking.parkReplaceably();
    }

    /** Clears the flag, which would keep the thread from parking. Returns whether to set it again after the wait. */
    private boolean takeInterrupt() {
        Thread.interrupted();
        if (job() == null) {
            Waiter waiter = waiter();
            if (waiter != null && waiter.claimForCancellation()) {
                waiter.wake();
            }
            return true;
        }
        if (ownsInterrupt()) {
            return true;
        }
        onForeignInterrupt();
        return false;
    }

    @Override
    final void onForeignInterrupt() {
        interruptedByOthers = true;
        JobNode root = root();
        // The hooks that run now must not use a runner that may be in the middle of a wait.
        if (worker) {
            var failure = new CancellationException("Somebody other than Weft interrupted the thread of " + root
                    + ", as Future.cancel(true) does. To stop a coroutine, cancel its job");
            ThreadSlot.runEmpty(() -> Propagation.fail(root, failure, JobNode.CANCELLED | JobNode.SEALED));
        } else if (!root.is(JobNode.SHIELDED)) {
            ThreadSlot.runEmpty(() -> root.cancel("its thread was interrupted"));
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final boolean needs(Thread candidate) {
        return thread == candidate;
    }

    @Override
    public final void abandon(RuntimeException cause) {
        throw new IllegalStateException("A thread needs no dispatcher to go on", cause);
    }

    @Override
    public final @Nullable IllegalStateException obstacle() {
        return null;
    }

    @Override
    public final @Nullable BoundThread home() {
        return null;
    }

    @Override
    final List<StackTraceElement> stackTrace() {
        return List.of(thread.getStackTrace());
    }

    /** A guest on the thread of a bound dispatcher. It serves that dispatcher while it waits. */
    private static final class OnBoundThread extends ThreadRunner {
        private final BoundThread host;

        OnBoundThread(BoundThread host) {
            super(false, false);
            this.host = host;
        }

        @Override
        void block() {
            host.serveOrPark(this);
        }
    }
}
