package dev.weft;

/** When a new coroutine begins to run. */
public enum Start {
    /** As soon as its dispatcher has a turn for it. If it is cancelled before that, its body never runs. */
    DEFAULT,

    /**
     * On {@link Job#start}, {@link Job#join} or {@link Deferred#await}. If it is still unstarted when nothing else is
     * left in its scope, it is cancelled.
     */
    LAZY,

    /** As {@link #DEFAULT}, but its body runs even if it is cancelled first, so its {@code finally} blocks do too. */
    ATOMIC,

    /**
     * At once, even if it is cancelled. It runs on the launcher's turn, ahead of anything queued, while the launcher
     * waits for its first suspension. After that it runs on its own dispatcher.
     */
    UNDISPATCHED
}
