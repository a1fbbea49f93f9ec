package dev.weft.internal.dispatch;

import dev.weft.Dispatcher;
import dev.weft.internal.engine.ThreadSlot;
import dev.weft.internal.kernel.job.Environment;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.HandoffTurn;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.kernel.turn.Ready;
import dev.weft.internal.kernel.turn.Turn;
import dev.weft.internal.time.SystemClock;
import dev.weft.internal.util.RingQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a coroutine on the time of whoever starts or resumes it. */
public class UnconfinedDispatcher extends LaunchingDispatcher {
    public static final UnconfinedDispatcher INSTANCE = new UnconfinedDispatcher();

    private UnconfinedDispatcher() {
        super("UNCONFINED");
    }

    /**
     * An unconfined dispatcher that runs nothing beside the turns of {@code turns}. Only a caller from an environment
     * that holds one of those may lend its time; anything else queues for one.
     */
    public static BaseDispatcher within(BaseDispatcher turns, Predicate<Environment> holdsTurns) {
        return new Within(turns, holdsTurns);
    }

    @Override
    public void dispatch(Ready ready) {
        if (ThreadSlot.get() instanceof CoroutineRunner caller && caller.turn() instanceof SharedTurn shared) {
            shared.queue.add(ready);
            return;
        }
        boolean lends = !SystemClock.isTimerThread() && !HandoffTurn.callerHoldsUp(ready);
        var shared = new SharedTurn(Turn.FREE, lends);
        ready.grant(shared);
        if (lends) {
            shared.pass();
        }
    }

    @Override
    public @Nullable Turn tryAcquire() {
        return new SharedTurn(Turn.FREE, false);
    }

    @Override
    public final Dispatcher limitedParallelism(int parallelism) {
        throw new UnsupportedOperationException(
                "UNCONFINED has no turns to limit. Use Dispatchers.DEFAULT.limitedParallelism instead");
    }

    /** A handoff turn that goes from hand to hand until nobody is queued for it. Only its holder touches the queue. */
    private static final class SharedTurn extends HandoffTurn {
        final RingQueue<Ready> queue = new RingQueue<>();
        private final Turn underlying;

        SharedTurn(Turn underlying, boolean lent) {
            super(lent);
            this.underlying = underlying;
        }

        @Override
        public void giveBack() {
            if (queue.isEmpty()) {
                open();
                underlying.giveBack();
            } else {
                Ready next = queue.remove();
                if (holdsUp(next)) {
                    open(); // or the thread that handed it over would wait for itself
                }
                next.grant(this);
            }
        }
    }

    private static final class Within extends UnconfinedDispatcher {
        private final BaseDispatcher turns;
        private final Predicate<Environment> holdsTurns;

        Within(BaseDispatcher turns, Predicate<Environment> holdsTurns) {
            this.turns = turns;
            this.holdsTurns = holdsTurns;
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void dispatch(Ready ready) {
            if (ThreadSlot.get() instanceof CoroutineRunner caller
                    && caller.turn() != Turn.FREE
                    && holdsTurns.test(caller.environment())
                    && (caller.turn() instanceof SharedTurn || !ready.isCaller())) {
                super.dispatch(ready);
            } else {
                turns.dispatch(new Ready.Forwarding(ready) {
                    @Override
                    public void grant(Turn turn) {
                        ready.grant(new SharedTurn(turn, false));
                    }
                });
            }
        }

        @Override
        public @Nullable Turn tryAcquire() {
            return null;
        }

        @Override
        public boolean canBeHeldUp() {
            return turns.canBeHeldUp();
        }
    }
}
