package dev.weft.internal;

import dev.weft.Dispatcher;
import dev.weft.engine.Fiber;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs coroutines on the very thread of a single-threaded executor, each as a {@link BoundStrand}. */
@SuppressWarnings("ReferenceEquality")
public class BoundDispatcher extends PostingDispatcher {
    /** Suspending hands the thread back, and that is all there is to giving back this turn. */
    private static final Turn THREAD = () -> {};

    /** Beyond this many coroutines started inside one another, the next is queued, to spare the thread's stack. */
    private static final int MAX_NESTING = 32;

    private static final ThreadLocal<@Nullable BoundDispatcher> OF_THREAD = new ThreadLocal<>();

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

    /** The dispatcher that is known to run coroutines on the calling thread, if there is one. */
    static @Nullable BoundDispatcher ofCurrentThread() {
        BoundDispatcher known = OF_THREAD.get();
        return known != null ? known : MainDispatcher.ofCurrentThread();
    }

    protected boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    /** Called on the thread before a coroutine begins there. Returns the reason why it may not, if there is one. */
    protected @Nullable RuntimeException admit(BoundStrand strand) {
        return null;
    }

    /** Called on the thread when an admitted coroutine's body has ended there. */
    protected void onEnded(BoundStrand strand) {}

    @Override
    public final BoundDispatcher home() {
        return this;
    }

    @Override
    final void serve(Ready ready) {
        run(ready, THREAD);
    }

    private void run(Ready ready, Turn turn) {
        thread = Thread.currentThread();
        OF_THREAD.set(this);
        nesting++;
        try {
            ready.grant(turn);
        } finally {
            nesting--;
        }
    }

    @Override
    final void post() {
        if (blockedWaits > 0) {
            LockSupport.unpark(thread);
        }
        super.post();
    }

    /**
     * Parks the dispatcher's own thread, or serves a turn if one is queued. A plain wait there, such as
     * {@code runBlocking}, may well be waiting for that very turn.
     */
    final void serveOrPark(Object blocker) {
        parkUnless(this::serveNext, blocker);
    }

    /** As {@link #serveOrPark}, but serves only a coroutine whose launcher stands still for it. */
    final void serveUndispatchedOrPark(Object blocker) {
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
    final void refuse(Ready ready, RejectedExecutionException cause) {
        ready.abandon(cause);
    }

    @Override
    void startUndispatched(Coroutine coroutine) {
        if (!isCurrentThread()) {
            var loan = new Loan();
            queue.addFirst(new Undispatched(coroutine, loan));
            post();
            loan.pass();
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
        private final Loan loan;

        Undispatched(Coroutine coroutine, Loan loan) {
            super(coroutine);
            this.loan = loan;
        }

        @Override
        public void grant(Turn turn) {
            target.grant(loan);
        }

        @Override
        public void abandon(RuntimeException cause) {
            target.abandon(cause);
            loan.giveBack();
        }
    }
}
