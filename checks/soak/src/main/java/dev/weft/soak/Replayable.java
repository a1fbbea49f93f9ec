package dev.weft.soak;

/** A round of either sort, as the watchdog, the leak check and the report of a violation see it. */
interface Replayable {
    long seed();

    /** Whether any of the round's code has run since the last call. */
    boolean hasAdvanced();

    /** Its coroutines, as they are now. */
    String dump();

    /** Its plan, how far it has come, and its dump. */
    String describe();

    /** The options of {@code ./soak} that run it again. */
    String replayArguments();
}
