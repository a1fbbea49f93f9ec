package dev.weft.examples;

import dev.weft.Dispatchers;

/** Names the scheduler for the reports that the examples print. */
public final class Scheduler {
    private Scheduler() {}

    /** Returns "tuned scheduler" or "JDK scheduler", whichever is in use. */
    public static String name() {
        return Dispatchers.isTuned() ? "tuned scheduler" : "JDK scheduler";
    }
}
