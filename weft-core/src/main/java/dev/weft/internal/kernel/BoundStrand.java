package dev.weft.internal.kernel;

import dev.weft.internal.engine.Fiber;
import dev.weft.internal.engine.ThreadSlot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A strand that shares the thread of a {@link BoundThread} with others, and never runs on any other thread. */
@SuppressWarnings("ReferenceEquality")
public final class BoundStrand extends Strand {
    private final BoundThread home;
    private final Fiber fiber;

    /** Changed under the lock, so that a dump can keep the fiber off the thread while it reads the stack. */
    private boolean running;

    /** A turn that came while its stack was still on the thread. */
    private @Nullable Turn early;

    private BoundStrand(BoundThread home, Coroutine coroutine) {
        super(false);
        this.home = home;
        this.fiber = new Fiber(() -> {
            coroutine.runOnBoundThread(this);
            takeTurn().giveBack();
            home.onEnded(this);
        });
    }

    /** Runs a new coroutine on the calling thread, which is the dispatcher's, up to its first suspension. */
    static void start(BoundThread home, Coroutine coroutine, Turn turn) {
        var strand = new BoundStrand(home, coroutine);
        RuntimeException refusal = home.admit(strand);
        if (refusal == null) {
            strand.grant(turn);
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
        if (below instanceof Strand other) {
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
            if (below instanceof Strand other) {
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
                return scope == null ? List.of() : fiber.stackTrace();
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
    @Nullable
    IllegalStateException obstacle() {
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
        for (JobNode job = scope(); job instanceof Scope && job.parent() instanceof JobNode outer; job = outer) {
            if (job.finish(null) && !job.isCompleted()) {
                Scopes.orphan(job, outer);
            } else if (job.failure() instanceof Throwable failure) {
                Propagation.fail(outermost, failure);
            }
        }
        outermost.finish(null);
    }

    @Override
    BoundThread home() {
        return home;
    }

    @Override
    void onForeignInterrupt() {
        // The thread is not this strand's, and neither is its interrupt.
    }
}
