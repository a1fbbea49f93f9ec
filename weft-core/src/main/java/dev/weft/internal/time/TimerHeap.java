package dev.weft.internal.time;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Timers by deadline, equal ones in order of arrival. Any of them can be removed quickly. Not thread-safe. */
public final class TimerHeap {
    static final int ABSENT = -1;

    private static final int MIN_CAPACITY = 64;
    private static final int ARITY = 4;

    private @Nullable Timer[] timers = new Timer[MIN_CAPACITY];
    
    /** The deadline of each, so that comparing touches no timer: most of a large heap is not in the cache. */
    private long[] deadlines = new long[MIN_CAPACITY];

    private int size;
    private int arrivals;

    public void add(Timer timer, long deadline) {
        if (size == timers.length) {
            resize(size * 2);
        }
        timer.deadline = deadline;
        timer.sequence = arrivals++;
        siftUp(timer, size++);
    }

    public void remove(Timer timer) {
        int hole = timer.index;
        if (hole == ABSENT) {
            return;
        }
        timer.index = ABSENT;
        Timer last = at(--size);
        timers[size] = null;
        if (hole < size) {
            siftUp(last, sinkHole(last, hole));
        }
        if (timers.length > MIN_CAPACITY && size < timers.length / 4) {
            resize(timers.length / 2);
        }
    }

    private void resize(int capacity) {
        long[] resized = Arrays.copyOf(deadlines, capacity); // if memory runs out, neither array has changed
        timers = Arrays.copyOf(timers, capacity);
        deadlines = resized;
    }

    public int size() {
        return size;
    }

    /** The earliest deadline, or {@link Long#MAX_VALUE} if there is none. */
    public long nextDeadline() {
        return size == 0 ? Long.MAX_VALUE : deadlines[0];
    }

    /** Removes and returns the earliest timer if it is due. */
    public @Nullable Timer pollDue(long now) {
        if (size == 0 || deadlines[0] > now) {
            return null;
        }
        Timer first = at(0);
        remove(first);
        return first;
    }

    private void siftUp(Timer timer, int start) {
        int hole = start;
        while (hole > 0) {
            int above = (hole - 1) / ARITY;
            if (!precedes(timer.deadline, timer, above)) {
                break;
            }
            place(at(above), deadlines[above], hole);
            hole = above;
        }
        place(timer, timer.deadline, hole);
    }

    /** Moves the hole down past every timer that precedes the given one. */
    private int sinkHole(Timer timer, int start) {
        int hole = start;
        while ((long) hole * ARITY + 1 < size) {
            int least = hole * ARITY + 1;
            for (int below = least + 1, end = Math.min(least + ARITY, size); below < end; below++) {
                if (precedes(deadlines[below], at(below), least)) {
                    least = below;
                }
            }
            if (precedes(timer.deadline, timer, least)) {
                break;
            }
            place(at(least), deadlines[least], hole);
            hole = least;
        }
        return hole;
    }

    private void place(Timer timer, long deadline, int index) {
        deadlines[index] = deadline;
        timers[index] = timer;
        timer.index = index;
    }

    private Timer at(int index) {
        return Objects.requireNonNull(timers[index]);
    }

    private boolean precedes(long deadline, Timer timer, int other) {
        return deadline != deadlines[other] ? deadline < deadlines[other] : timer.sequence - at(other).sequence < 0;
    }
}
