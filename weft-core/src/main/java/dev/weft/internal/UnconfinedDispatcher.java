package dev.weft.internal;

import dev.weft.Dispatcher;
import dev.weft.engine.SystemClock;
import dev.weft.engine.ThreadSlot;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a coroutine on the time of whoever starts or resumes it. */
public class UnconfinedDispatcher extends BaseDispatcher {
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
        if (ThreadSlot.get() instanceof Strand caller && caller.turn instanceof Relay relay) {
            relay.queue.add(ready);
            return;
        }
        var relay = new Relay(Turn.FREE);
        ready.grant(relay);
        if (!SystemClock.isTimerThread() && !ready.isCaller()) {
            relay.pass();
        }
    }

    @Override
    public @Nullable Turn tryAcquire() {
        return new Relay(Turn.FREE);
    }

    @Override
    public final Dispatcher limitedParallelism(int parallelism) {
        throw new UnsupportedOperationException(
                "UNCONFINED has no turns to limit. Use Dispatchers.DEFAULT.limitedParallelism instead");
    }

    /** A loan that goes from hand to hand until nobody is queued for it. Only its holder touches the queue. */
    private static final class Relay extends Loan {
        final RingQueue<Ready> queue = new RingQueue<>();
        private final Turn underlying;

        Relay(Turn underlying) {
            this.underlying = underlying;
        }

        @Override
        public void giveBack() {
            if (queue.isEmpty()) {
                open();
                underlying.giveBack();
            } else {
                queue.remove().grant(this);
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
            if (ThreadSlot.get() instanceof Strand caller
                    && caller.turn != Turn.FREE
                    && holdsTurns.test(caller.environment())
                    && (caller.turn instanceof Relay || !ready.isCaller())) {
                super.dispatch(ready);
            } else {
                turns.dispatch(new Ready.Forwarding(ready) {
                    @Override
                    public void grant(Turn turn) {
                        ready.grant(new Relay(turn));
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
