package dev.weft.internal.kernel.runner;

import dev.weft.internal.engine.Fiber;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.MissingFlagException;
import dev.weft.internal.kernel.job.Propagation;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A runner that shares the thread of a {@link BoundThread} with others, and never runs on any other thread. */
@SuppressWarnings("ReferenceEquality")
public final class FiberRunner extends CoroutineRunner {
    private final BoundThread home;
    private final Fiber fiber;

    /** Changed under the lock, so that a dump can keep the fiber off the thread while it reads the stack. */
    private boolean running;

    /** A turn that came while its stack was still on the thread. */
    private @Nullable Turn early;

    private FiberRunner(BoundThread home, Consumer<FiberRunner> body) {
        super(false);
        this.home = home;
        this.fiber = new Fiber(() -> {
            body.accept(this);
            takeTurn().giveBack();
            home.onEnded(this);
        });
    }

    /** Runs a new coroutine on the calling thread, which is the dispatcher's, up to its first suspension. */
    public static void start(BoundThread home, Ready coroutine, Consumer<FiberRunner> body, Turn turn) {
        var runner = new FiberRunner(home, body);
        RuntimeException refusal = home.admit(runner);
        if (refusal == null) {
            runner.grant(turn);
        } else {
            coroutine.abandon(refusal);
            turn.giveBack();
        }
    }

    @Override
    public void grant(Turn next) {
        if (Thread.currentThread() != thread) {
            abandon(new IllegalStateException("A coroutine began on " + thread + ", but " + home + " resumed it on "
                    + Thread.currentThread() + ". Bind only to an executor that keeps one thread, "
                    + "or use Dispatchers.from(executor)"));
            next.giveBack();
        } else if (running) {
            early = next;
        } else {
            hold(next);
            run();
        }
    }

    /** Another coroutine may be lower on this thread's stack, in a modal dialog for one; the two share no state. */
    private void run() {
        Object below = ThreadSlot.get();
        if (below instanceof CoroutineRunner other) {
            ThreadState.lift(other);
        }
        ThreadSlot.set(this);
        setRunning(true);
        try {
            ThreadState.reapply(this);
            fiber.run();
            ThreadState.lift(this);
        } finally {
            setRunning(false);
            ThreadSlot.set(below);
            if (below instanceof CoroutineRunner other) {
                ThreadState.reapply(other);
            }
        }
    }

    private void setRunning(boolean value) {
        lock();
        running = value;
        unlock();
    }

    @Override
    List<StackTraceElement> stackTrace() {
        lock();
        try {
            if (!running) {
                return job() == null ? List.of() : fiber.stackTrace();
            }
        } finally {
            unlock();
        }
        return List.of(thread.getStackTrace());
    }

    @Override
    Turn park() {
        if (early == null && fiber.suspend()) {
            return turn();
        }
        Turn next;
        while ((next = early) == null) {
            home.serveOrPark(this); // it cannot get off the thread, so the others run on top of it
        }
        early = null;
        return next;
    }

    @Override
    public @Nullable IllegalStateException obstacle() {
        String why = Fiber.obstacle();
        if (why == null) {
            return null;
        }
        String message = "A coroutine on " + home + " cannot wait here: " + why;
        return Fiber.canSuspend() ? new IllegalStateException(message) : new MissingFlagException(message);
    }

    /** Ends the bodies on this stack from the outside, innermost first. Each still waits for its children. */
    @Override
    public void abandon(RuntimeException cause) {
        JobNode outermost = root();
        Propagation.fail(outermost, cause);
        for (JobNode job = scope(); job.sharesCallersStack() && job.parent() instanceof JobNode outer; job = outer) {
            if (job.finish(null) && !job.isCompleted()) {
                AbandonedScope.handOver(job, outer);
            } else if (job.failure() instanceof Throwable failure) {
                Propagation.fail(outermost, failure);
            }
        }
        outermost.finish(null);
    }

    @Override
    public BoundThread home() {
        return home;
    }

    @Override
    void onForeignInterrupt() {
        // The thread is not this runner's, and neither is its interrupt.
    }
}
