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
 * it runs on one of the {@link InterruptThreads}. The JDK unparks a virtual thread only after that close, which may be
 * waiting for a lock that the parked thread holds. So while the call lasts, this timer unparks the target now and then.
 *
 * <p>A <em>watched</em> interrupt can tell afterwards whether it {@linkplain #hasCutACall cut a call short}. The flag
 * cannot: sockets leave it set, and code that catches {@code InterruptedException} sets it again. So it is held back
 * while its target runs, and this timer looks at the target again and again until that blocks or the time is up.
 */
public final class Interrupt extends Timer {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", State.class);
    private static final long FIRST_UNPARK_NANOS = 1_000_000;
    private static final long LAST_UNPARK_NANOS = 1_000_000_000;

    /** The pause between two looks at a running target doubles from the first of these to the second. */
    private static final long FIRST_LOOK_NANOS = 50_000;

    private static final long LAST_LOOK_NANOS = 10_000_000;

    /** A channel's call that does not block is over by then. An interrupt would make it throw after its work. */
    private static final long CHANNEL_HOLD_NANOS = 2_000_000;

    /** Code that polls the flag ends this much later. Code that blocks only after this may hide that it was cut. */
    private static final long HOLD_NANOS = 300_000_000;

    /** A park that has its permit returns much sooner than this. */
    private static final long PROBE_NANOS = 20_000_000;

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

    private final boolean watched;

    // These pass from each look to the next, and to the target, through the timer and the state.
    private long held;
    private long lookedAt;
    private long pause;
    private boolean cutACall;

    /** The consumer gets what the foreign code throws, and must not throw itself. */
    public Interrupt(Thread target, boolean watched, Consumer<Throwable> onFailure) {
        this.target = target;
        this.watched = watched;
        this.onFailure = onFailure;
    }

    /** Sets it on its way and returns at once. Call it outside every lock. */
    @SuppressWarnings("ReferenceEquality")
    public void send() {
        boolean toCaller = target == Thread.currentThread();
        if (watched) {
            lookedAt = System.nanoTime();
            if (toCaller) {
                lookLater();
            } else {
                InterruptThreads.execute(this::look);
            }
        } else if (toCaller) {
            deliver(false); // a thread that is here is blocked in no channel
        } else {
            InterruptThreads.execute(() -> deliver(target.isVirtual()));
        }
    }

    private void look() {
        if (state != State.QUEUED) {
            return;
        }
        ThreadActivity activity = ThreadActivity.roughlyOf(target);
        long now = System.nanoTime();
        if (activity != ThreadActivity.IN_WEFT && pause > 0) {
            held += now - lookedAt;
        }
        lookedAt = now;
        if (activity.isParked() || held >= (activity == ThreadActivity.IN_CHANNEL ? CHANNEL_HOLD_NANOS : HOLD_NANOS)) {
            cutACall = activity != ThreadActivity.UNAFFECTED;
            deliver(target.isVirtual() && activity != ThreadActivity.PARKED);
        } else {
            lookLater();
        }
    }

    private void lookLater() {
        pause = Math.clamp(2 * pause, FIRST_LOOK_NANOS, LAST_LOOK_NANOS);
        schedule();
    }

    private void deliver(boolean mayNeedUnparking) {
        State next = target.isInterrupted() ? State.DROPPED : State.SENDING;
        if (!STATE.compareAndSet(this, State.QUEUED, next) || next == State.DROPPED) {
            return;
        }
        try {
            if (mayNeedUnparking) {
                pause = FIRST_UNPARK_NANOS;
                schedule();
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

    private void schedule() {
        SystemClock.INSTANCE.schedule(this, SystemClock.INSTANCE.deadlineAfter(pause));
    }

    @Override
    public void fire() {
        State seen = state;
        if (seen == State.QUEUED) {
            InterruptThreads.execute(this::look);
        } else if (seen == State.SENDING) {
            LockSupport.unpark(target);
            pause = Math.min(2 * pause, LAST_UNPARK_NANOS);
            schedule();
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
        boolean underWay = STATE.compareAndSet(this, State.SENDING, State.AWAITED);
        while (state != State.SENT) {
            flagSet |= Thread.interrupted();
            StackHeadroom.park();
        }
        if (!Thread.interrupted() && !flagSet) {
            return Fate.FLAG_CLEARED;
        }
        if (watched && !cutACall && !underWay && target.isVirtual()) {
            cutACall = hasParkedSince();
        }
        return Fate.FLAG_SET;
    }

    /** Whether a blocking call has met it, or may have, given what {@link #takeBack} returned. */
    public boolean hasCutACall(Fate fate) {
        return switch (fate) {
            case REVOKED -> false;
            case FLAG_SET -> cutACall || !watched;
            case NEEDLESS, FLAG_CLEARED -> true;
        };
    }

    /** An interrupt leaves a running thread a permit to park, which a socket that meets the interrupt uses up. */
    private static boolean hasParkedSince() {
        long start = System.nanoTime();
        StackHeadroom.parkNanos(PROBE_NANOS);
        return System.nanoTime() - start >= PROBE_NANOS;
    }
}
