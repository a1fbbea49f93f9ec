package dev.weft.internal.engine;

import dev.weft.internal.util.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Work that one thread launched in one go, on the tuned scheduler. Only that thread adds to it; any worker takes.
 *
 * <p>While it holds work it stands in a carrier's queue like a woken thread. When its turn comes, the carrier finds a
 * worker, which takes the first piece and queues the batch again before it starts. So work that blocks never holds up
 * the rest, and work that does not is all done by one worker.
 */
@SuppressWarnings("ReferenceEquality")
final class Batch implements Runnable, Assignment {
    static final Work TAKEN = () -> null;

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Work[].class);
    private static final VarHandle QUEUED = Handles.field(MethodHandles.lookup(), "queued", boolean.class);
    private static final VarHandle CLOSED = Handles.field(MethodHandles.lookup(), "closed", boolean.class);

    /** Each goes null -> work -> TAKEN, and they fill in order. None is used twice. */
    private final @Nullable Work[] slots;

    /**
     * Whether it is in a queue, or with somebody who took it from one and must call {@link #staysQueued}. The launcher
     * adds and then reads this; whoever clears it then looks for work again.
     */
    private volatile boolean queued = true;

    private volatile boolean closed;

    /** The slots before this one are taken. It belongs to whoever took the batch from a queue. */
    private int first;

    /** The caller must queue it. */
    Batch(Work work, int capacity) {
        slots = new Work[capacity];
        slots[0] = work;
    }

    /** Whether its launcher had filled another batch before it. */
    boolean isPartOfBurst() {
        return slots.length > Carrier.FIRST_BATCH;
    }

    int capacity() {
        return slots.length;
    }

    /** Fills the next slot. Returns whether the caller must queue the batch again. */
    boolean add(int index, Work work) {
        SLOT.setVolatile(slots, index, work);
        return !queued && QUEUED.compareAndSet(this, false, true);
    }

    /** Says that nothing more will be added. */
    void close() {
        CLOSED.setRelease(this, true);
    }

    /** The content of a slot; {@code null} if the batch ends before it, for now. */
    @Nullable
    Work peek(int index) {
        return index < slots.length ? (Work) SLOT.getVolatile(slots, index) : null;
    }

    boolean claim(int index, Work seen) {
        return SLOT.compareAndSet(slots, index, seen, TAKEN);
    }

    /** Called on a batch just taken from a queue. If it returns true, the caller must run it or queue it again. */
    boolean staysQueued() {
        boolean complete = closed;
        while (peek(first) == TAKEN) {
            first++;
        }
        int end = first;
        if (peek(end) != null) {
            return true;
        }
        if (complete) {
            return false;
        }
        queued = false;
        return peek(end) != null && QUEUED.compareAndSet(this, false, true);
    }

    /** Its turn on a carrier. */
    @Override
    public void run() {
        Workers.assign(this);
    }

    /** The worker's part of that turn. */
    @Override
    public @Nullable Work take() {
        Worker worker = Worker.require();
        Work work = worker.turnTo(this, first);
        if (staysQueued()) {
            CarrierPool.requeue(this);
        } else {
            worker.leaveBatch();
        }
        return work;
    }
}
