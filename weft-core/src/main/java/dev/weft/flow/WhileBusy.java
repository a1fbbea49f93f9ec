package dev.weft.flow;

/** What happens to an event, such as a click, that comes while the handler is still busy with an earlier one. */
public enum WhileBusy {
    /** It is ignored. */
    DROP,

    /** It waits, in place of any other that was waiting. */
    KEEP_LATEST,

    /** It waits behind all earlier ones. */
    QUEUE,

    /** It cancels the handler, which starts anew once it has cleaned up. */
    RESTART
}
