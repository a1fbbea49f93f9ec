package dev.weft.micrometer;

/**
 * One coroutine's value of some thread state, first read from the launching thread. The two methods alternate: once on
 * a thread of the coroutine's own, and around every wait on a bound thread.
 */
interface Carried {
    /** Puts the thread's value aside, and gives it the coroutine's. */
    void enter();

    /** Remembers the value as the coroutine has left it, and gives the thread its own back. */
    void leave();
}
