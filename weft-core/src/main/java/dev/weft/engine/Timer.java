package dev.weft.engine;

/** Something to do at a deadline. The clock that holds the timer guards its fields. */
public abstract class Timer {
    long deadline;
    int sequence;
    int index = TimerHeap.ABSENT;

    /** Runs on the clock's thread, so it must be brief and run no user code. */
    public abstract void fire();

    /** Whether all it does is wake one sleeper. A virtual clock runs that one at once, as if it had never waited. */
    public boolean endsDelay() {
        return false;
    }
}
