package dev.weft.shop;

/** The ways in which the tests run the jar. */
enum Setup {
    H2_AS_IT_COMES(false, true, true),
    PLATFORM_THREADS_TUNED(true, false, true),
    PLATFORM_THREADS_UNTUNED(true, false, false),
    VIRTUAL_THREADS_TUNED(true, true, true),
    VIRTUAL_THREADS_UNTUNED(true, true, false);

    final boolean postgres;
    final boolean virtualThreads;
    final boolean tuned;

    Setup(boolean postgres, boolean virtualThreads, boolean tuned) {
        this.postgres = postgres;
        this.virtualThreads = virtualThreads;
        this.tuned = tuned;
    }
}
