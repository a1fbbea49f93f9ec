package dev.weft.internal.time;

import dev.weft.internal.util.WaitQueue;
import org.jspecify.annotations.Nullable;

/**
 * Timers by deadline, equal ones in order of arrival. Any of them can be removed quickly. Not thread-safe.
 *
 * <p>A large heap is slow, as most of it is not in the cache. But where there are many timers, most have one length, so they arrive
 * in the order in which they are due. Those stand in a line, and only the first few and those out of order in the heap.
 */
public final class TimerQueue {
    private static final int SMALL_HEAP = 16;

    private final TimerHeap heap = new TimerHeap();
    private final WaitQueue<Timer> line = new WaitQueue<>();
    private int arrivals;
    private int size;

    public void add(Timer timer, long deadline) {
        timer.deadline = deadline;
        timer.sequence = arrivals++;
        if (heap.size() >= SMALL_HEAP && makeRoomInLine(deadline)) {
            line.add(timer);
        } else {
            heap.add(timer);
        }
        size++;
    }

    /** Returns whether the deadline can go last. One later timer makes way, or it would keep all the others out. */
    private boolean makeRoomInLine(long deadline) {
        Timer last = line.last();
        if (last != null && last.deadline > deadline) {
            heap.add(last); // first, as it may run out of memory
            line.remove(last);
            last = line.last();
        }
        return last == null || last.deadline <= deadline;
    }

    /** Does nothing if the timer has left already. */
    public void remove(Timer timer) {
        if (heap.remove(timer) || line.remove(timer)) {
            size--;
        }
    }

    public int size() {
        return size;
    }

    /** The earliest deadline, or {@link Long#MAX_VALUE} if there is none. */
    public long nextDeadline() {
        return first() instanceof Timer first ? first.deadline : Long.MAX_VALUE;
    }

    /** Removes and returns the earliest timer if it is due. */
    public @Nullable Timer pollDue(long now) {
        Timer first = first();
        if (first == null || first.deadline > now) {
            return null;
        }
        remove(first);
        return first;
    }

    private @Nullable Timer first() {
        Timer inLine = line.peek();
        return inLine != null && heap.follows(inLine) ? inLine : heap.peek();
    }
}
