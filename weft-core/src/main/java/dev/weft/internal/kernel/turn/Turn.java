package dev.weft.internal.kernel.turn;

import dev.weft.internal.engine.Parking;
import dev.weft.internal.engine.Work;
import org.jspecify.annotations.Nullable;

/** The right to run. Its holder gives it back exactly once. */
public interface Turn {
    /** A turn of which there are as many as anyone wants. */
    Turn FREE = new Turn() {
        @Override
        public void giveBack() {}

        @Override
        public boolean yieldInPlace() {
            Parking.yieldIfWanted();
            return true;
        }
    };

    void giveBack();

    /** As {@link #giveBack}, by a worker whose coroutine has ended. Returns the coroutine that it should run next. */
    default @Nullable Work handOver() {
        giveBack();
        return null;
    }

    /** Yields without giving the turn back, if nobody waits for it. Returns whether it did. */
    default boolean yieldInPlace() {
        return false;
    }
}
