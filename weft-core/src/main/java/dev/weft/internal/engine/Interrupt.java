package dev.weft.internal.engine;

import dev.weft.internal.time.SystemClock;
import dev.weft.internal.time.Timer;
import dev.weft.internal.util.Handles;
import dev.weft.internal.util.StackHeadroom;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * One interrupt on its way to a thread, which can take it back.
 *
 * <p>{@link Thread#interrupt} closes the channel that its target is blocked in. That is foreign code and may block, so
 * it runs on one of the {@link CancellerThreads}. The JDK unparks a virtual thread only after that close, which may be
 * waiting for a lock that the parked thread holds. So while the call lasts, this timer unparks the target now and then.
 */
public final class Interrupt extends Timer {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", State.class);
    private static final long FIRST_UNPARK_NANOS = 1_000_000;
    private static final long LAST_UNPARK_NANOS = 1_000_000_000;

    /** How far it had come when its target took it back. */
    public enum Fate {
        /** It was not sent, and will not be. */
        REVOKED,
        /** The thread had been interrupted by somebody else, so there was no need. */
        NEEDLESS,
        /** It was sent, and the flag was still set. That is clear now. */
        FLAG_SET,
        /** It was sent, and the thread has cleared the flag since. */
        FLAG_CLEARED
    }

    private enum State {
        QUEUED,
        DROPPED,
        SENDING,
        AWAITED,
        SENT
    }

    private final Thread target;
    private final Consumer<Throwable> onFailure;

    /**
     * <pre>
     * QUEUED -> DROPPED             the target revoked it, or was interrupted already
     * QUEUED -> SENDING -> SENT     around the call of interrupt()
     * SENDING -> AWAITED -> SENT    the target waits for that call to return, and the sender unparks it
     * </pre>
     */
    private volatile State state = State.QUEUED;

    private long unparkAfter = FIRST_UNPARK_NANOS;

    /** The consumer gets what the foreign code throws, and must not throw itself. */
    public Interrupt(Thread target, Consumer<Throwable> onFailure) {
        this.target = target;
        this.onFailure = onFailure;
    }

    /** Sets it on its way and returns at once. Call it outside every lock. */
    @SuppressWarnings("ReferenceEquality")
    public void send() {
        if (target == Thread.currentThread()) {
            deliver(false); // a thread that is here is blocked in no channel
        } else {
            CancellerThreads.execute(() -> deliver(target.isVirtual()));
        }
    }

    private void deliver(boolean mayNeedUnparking) {
        State next = target.isInterrupted() ? State.DROPPED : State.SENDING;
        if (!STATE.compareAndSet(this, State.QUEUED, next) || next == State.DROPPED) {
            return;
        }
        try {
            if (mayNeedUnparking) {
                scheduleUnpark();
            }
            target.interrupt();
        } catch (Throwable failure) {
            LockSupport.unpark(target); // the JDK has not got that far
            onFailure.accept(failure);
        } finally {
            if ((State) STATE.getAndSet(this, State.SENT) == State.AWAITED) {
                LockSupport.unpark(target);
            }
            if (mayNeedUnparking) {
                SystemClock.INSTANCE.cancel(this);
            }
        }
    }

    private void scheduleUnpark() {
        SystemClock.INSTANCE.schedule(this, SystemClock.INSTANCE.deadlineAfter(unparkAfter));
    }

    @Override
    public void fire() {
        if (state == State.SENDING) {
            LockSupport.unpark(target);
            unparkAfter = Math.min(2 * unparkAfter, LAST_UNPARK_NANOS);
            scheduleUnpark();
        }
    }

    /**
     * Called by the target, once. Nothing of this interrupt reaches it afterwards.
     *
     * <p>Seeing the flag is not enough for that: the call goes on to close whichever channel the thread is in by then.
     * So this waits for the call to return, as an interrupted channel operation does too.
     */
    public Fate takeBack() {
        if (STATE.compareAndSet(this, State.QUEUED, State.DROPPED)) {
            return Fate.REVOKED;
        }
        if (state == State.DROPPED) {
            return Fate.NEEDLESS;
        }
        boolean flagSet = false;
        if (STATE.compareAndSet(this, State.SENDING, State.AWAITED)) {
            while (state != State.SENT) {
                flagSet |= Thread.interrupted();
                StackHeadroom.park();
            }
        }
        return Thread.interrupted() || flagSet ? Fate.FLAG_SET : Fate.FLAG_CLEARED;
    }
}
