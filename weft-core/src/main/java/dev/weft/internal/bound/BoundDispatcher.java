package dev.weft.internal.bound;

import dev.weft.Dispatcher;
import dev.weft.internal.dispatch.PostingDispatcher;
import dev.weft.internal.engine.Fiber;
import dev.weft.internal.kernel.runner.FiberRunner;
import dev.weft.internal.kernel.runner.HandoffTurn;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.BoundThreads;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.util.Arguments;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs coroutines on the very thread of a single-threaded executor, each as a {@link FiberRunner}. */
@SuppressWarnings("ReferenceEquality")
public class BoundDispatcher extends PostingDispatcher implements BoundThread {
    /** Suspending hands the thread back, and that is all there is to giving back this turn. */
    private static final Turn THREAD = () -> {};

    /** Beyond this many coroutines started inside one another, the next is queued, to spare the thread's stack. */
    private static final int MAX_NESTING = 32;

    /** The thread that served the latest turn. */
    private volatile @Nullable Thread thread;

    /** How many plain waits on that thread are serving the queue, as the executor cannot. Only it writes this. */
    private volatile int blockedWaits;

    private int nesting;

    protected BoundDispatcher(String name, Executor executor) {
        super(name, executor);
    }

    public static Dispatcher of(Executor executor) {
        if (executor instanceof BaseDispatcher dispatcher) {
            if (dispatcher.home() == null) {
                throw new IllegalArgumentException(
                        dispatcher + " has no thread to bind to. Use it as it is, or pass a single-threaded executor");
            }
            return dispatcher;
        }
        return new BoundDispatcher("boundTo(" + executor.getClass().getSimpleName() + ")", executor);
    }

    protected boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    @Override
    public final BoundThread home() {
        return this;
    }

    @Override
    protected final void serve(Ready ready) {
        run(ready, THREAD);
    }

    private void run(Ready ready, Turn turn) {
        thread = Thread.currentThread();
        BoundThreads.register(this);
        nesting++;
        try {
            ready.grant(turn);
        } finally {
            nesting--;
        }
    }

    @Override
    protected final void post() {
        if (blockedWaits > 0) {
            LockSupport.unpark(thread);
        }
        super.post();
    }

    @Override
    public final void serveOrPark(Object blocker) {
        parkUnless(this::serveNext, blocker);
    }

    @Override
    public final void serveUndispatchedOrPark(Object blocker) {
        parkUnless(() -> queue.peekFirst() instanceof Undispatched && serveNext(), blocker);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private void parkUnless(BooleanSupplier served, Object blocker) {
        thread = Thread.currentThread();
        blockedWaits++;
        try {
            if (!served.getAsBoolean()) {
                LockSupport.park(blocker);
            }
        } finally {
            blockedWaits--;
        }
    }

    @Override
    protected final void refuse(Ready ready, RejectedExecutionException cause) {
        ready.abandon(cause);
    }

    @Override
    public void startUndispatched(Ready coroutine) {
        if (!isCurrentThread()) {
            var handoff = new HandoffTurn();
            queue.addFirst(new Undispatched(coroutine, handoff));
            post();
            handoff.pass();
        } else if (!tryRunInPlace(coroutine)) {
            dispatch(coroutine);
        }
    }

    /** Runs it at once, on top of the caller, which is the dispatcher's thread; returns false if that is not safe. */
    final boolean tryRunInPlace(Ready ready) {
        boolean safe = nesting < MAX_NESTING && Fiber.canRunHere();
        if (safe) {
            run(ready, THREAD);
        }
        return safe;
    }

    @Override
    public final Dispatcher limitedParallelism(int parallelism) {
        Arguments.atLeast(1, parallelism, "parallelism");
        return this;
    }

    /** A coroutine whose launcher waits on another thread. */
    private static final class Undispatched extends Ready.Forwarding {
        private final HandoffTurn handoff;

        Undispatched(Ready coroutine, HandoffTurn handoff) {
            super(coroutine);
            this.handoff = handoff;
        }

        @Override
        public void grant(Turn turn) {
            target.grant(handoff);
        }

        @Override
        public void abandon(RuntimeException cause) {
            target.abandon(cause);
            handoff.giveBack();
        }
    }
}
