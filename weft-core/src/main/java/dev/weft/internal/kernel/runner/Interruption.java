package dev.weft.internal.kernel.runner;

/** What an interrupt of Weft's may have done to a body. */
public enum Interruption {
    NONE,
    /** It came, and its flag has been cleared since. */
    PAST,
    /** Its flag is still set. Or it has not come yet, and one sent to another job may have done the same harm. */
    PRESENT
}
