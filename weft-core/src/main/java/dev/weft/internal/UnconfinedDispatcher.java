package dev.weft.internal;

import dev.weft.Dispatcher;
import dev.weft.engine.SystemClock;
import dev.weft.engine.ThreadSlot;

/** Runs a coroutine on the time of whoever starts or resumes it. */
public final class UnconfinedDispatcher extends BaseDispatcher {
    public static final UnconfinedDispatcher INSTANCE = new UnconfinedDispatcher();

    private UnconfinedDispatcher() {
        super("UNCONFINED");
    }

    @Override
    public void dispatch(Ready ready) {
        if (ThreadSlot.get() instanceof Strand caller && caller.turn instanceof Relay relay) {
            relay.queue.add(ready);
            return;
        }
        var relay = new Relay();
        ready.grant(relay);
        if (!SystemClock.isTimerThread() && !ready.isCaller()) {
            relay.pass();
        }
    }

    @Override
    public Turn tryAcquire() {
        return new Relay();
    }

    @Override
    public Dispatcher limitedParallelism(int parallelism) {
        throw new UnsupportedOperationException(
                "UNCONFINED has no turns to limit. Use Dispatchers.DEFAULT.limitedParallelism instead");
    }

    /** A loan that goes from hand to hand until nobody is queued for it. Only its holder touches the queue. */
    private static final class Relay extends Loan {
        final RingQueue<Ready> queue = new RingQueue<>();

        @Override
        public void giveBack() {
            if (queue.isEmpty()) {
                open();
            } else {
                queue.remove().grant(this);
            }
        }
    }
}
