package dev.weft.internal.time;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of a {@link TimerQueue} that sorts: by deadline, and then by sequence. */
final class TimerHeap {
    static final int ABSENT = -1;

    private static final int MIN_CAPACITY = 64;
    private static final int ARITY = 4;

    private @Nullable Timer[] timers = new Timer[MIN_CAPACITY];

    /** The deadline of each, so that comparing touches no timer: most of a large heap is not in the cache. */
    private long[] deadlines = new long[MIN_CAPACITY];

    private int size;

    void add(Timer timer) {
        if (size == timers.length) {
            resize(size * 2);
        }
        siftUp(timer, size++);
    }

    /** Returns whether the timer was here. */
    boolean remove(Timer timer) {
        int hole = timer.index;
        if (hole == ABSENT) {
            return false;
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
        return true;
    }

    private void resize(int capacity) {
        long[] resized = Arrays.copyOf(deadlines, capacity); // if memory runs out, neither array has changed
        timers = Arrays.copyOf(timers, capacity);
        deadlines = resized;
    }

    int size() {
        return size;
    }

    @Nullable
    Timer peek() {
        return timers[0];
    }

    /** Whether all the timers here come after this one. */
    boolean follows(Timer timer) {
        return size == 0 || precedes(timer.deadline, timer, 0);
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
