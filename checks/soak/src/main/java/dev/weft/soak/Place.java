package dev.weft.soak;

/** Where a coroutine runs. Without the flag, serial dispatchers stand in for the thread-bound ones. */
enum Place {
    INHERITED,
    DEFAULT,
    IO,
    UNCONFINED,
    SERIAL,
    LIMITED,
    EXECUTOR,
    SINGLE_THREAD,
    BOUND_EXECUTOR
}
