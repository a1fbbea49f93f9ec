package dev.weft.internal.time;

/** A source of time and of timers: the system's, or a virtual one. */
public interface Clock {
    /** Nanoseconds since some start; never negative. */
    long now();

    /** Fires the timer once {@link #now} has reached the deadline. A timer is scheduled at most once at a time. */
    void schedule(Timer timer, long deadline);

    /** Drops the timer. One that is firing already is not stopped. */
    void cancel(Timer timer);

    /** The time after a delay, or {@link Long#MAX_VALUE}, which never comes, if that is out of range. */
    default long deadlineAfter(long nanos) {
        long deadline = now() + nanos;
        return deadline < 0 && nanos > 0 ? Long.MAX_VALUE : deadline;
    }
}
