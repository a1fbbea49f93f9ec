package dev.weft.channel;

/** What happens to an element that finds the buffer full. */
public enum Overflow {
    /** Its sender waits for room. */
    SUSPEND,

    /** It pushes the oldest element out. */
    DROP_OLDEST,

    /** It is dropped itself. */
    DROP_LATEST
}
