package dev.weft.internal.bound;

import static dev.weft.internal.util.Arguments.atLeast;

import dev.weft.Dispatcher;
import dev.weft.internal.dispatch.LaunchingDispatcher;
import dev.weft.internal.engine.Fiber;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.BoundThread;
import dev.weft.internal.kernel.turn.Ready;
import java.util.concurrent.Executor;

/** The dispatcher of a toolkit's UI thread. */
public abstract class UiDispatcher extends BoundDispatcher {
    private final BaseDispatcher immediate;

    @SuppressWarnings("this-escape") // the immediate form only keeps the reference
    protected UiDispatcher(String name, Executor executor) {
        super(name, executor);
        immediate = new Immediate(name + ".immediate");
    }

    @Override
    protected abstract boolean isCurrentThread();

    /** Whether the caller is on the UI thread. */
    public final boolean isUiThread() {
        return isCurrentThread();
    }

    /** Whether its coroutines can wait, which takes the flag. */
    public final boolean canWait() {
        return Fiber.canSuspend();
    }

    /** The form that, on the UI thread, starts and resumes coroutines in place. */
    public final Dispatcher immediate() {
        return immediate;
    }

    private final class Immediate extends LaunchingDispatcher {
        Immediate(String name) {
            super(name);
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void dispatch(Ready ready) {
            // A coroutine that asks for its own next turn is yielding, and wants others to go first.
            if (!isCurrentThread() || ready == ThreadSlot.get() || !tryRunInPlace(ready)) {
                UiDispatcher.this.dispatch(ready);
            }
        }

        @Override
        public BoundThread home() {
            return UiDispatcher.this;
        }

        @Override
        public boolean isSerial() {
            return true;
        }

        @Override
        public boolean needsItsThreads() {
            return true;
        }

        @Override
        public Dispatcher limitedParallelism(int parallelism) {
            atLeast(1, parallelism, "parallelism");
            return this;
        }
    }
}
