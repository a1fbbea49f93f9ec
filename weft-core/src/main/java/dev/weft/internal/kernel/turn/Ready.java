package dev.weft.internal.kernel.turn;

import dev.weft.Job;
import org.jspecify.annotations.Nullable;

/** Something that waits for a turn: a coroutine that has not begun, or a suspended runner. */
public interface Ready {
    /** Lets it run. On a thread-bound dispatcher it runs inside this call; otherwise this only wakes it. */
    void grant(Turn turn);

    /** The job whose body is going to run; {@code null} for a plain thread. */
    @Nullable
    Job job();

    /** Whether it was cancelled while it queued. A dispatcher may then drop it; granting it a turn does no harm. */
    default boolean hasLeft() {
        return false;
    }

    /** Whether it is that whole thread, which therefore must not wait for it. */
    default boolean needs(Thread candidate) {
        return false;
    }

    default boolean isCaller() {
        return needs(Thread.currentThread());
    }

    /** Ends it without running it, as its thread is gone. Only thread-bound dispatchers have cause to. */
    void abandon(RuntimeException cause);

    /** Stands in a queue for another, and does something of its own with the turn. */
    abstract class Forwarding implements Ready {
        protected final Ready target;

        protected Forwarding(Ready target) {
            this.target = target;
        }

        @Override
        public final @Nullable Job job() {
            return target.job();
        }

        @Override
        public boolean hasLeft() {
            return target.hasLeft();
        }

        @Override
        public final boolean needs(Thread candidate) {
            return target.needs(candidate);
        }

        @Override
        public void abandon(RuntimeException cause) {
            target.abandon(cause);
        }
    }
}
