package dev.weft.internal.engine;

import java.util.concurrent.locks.LockSupport;

/** What carriers need of the operating system. Only the model check replaces it, so the JIT inlines every call. */
class Platform {
    private static final boolean MULTICORE = Runtime.getRuntime().availableProcessors() > 1;

    boolean isMulticore() {
        return MULTICORE;
    }

    long nanoTime() {
        return System.nanoTime();
    }

    /** Parks the calling thread, which is the carrier. */
    void park(Carrier carrier) {
        LockSupport.park(carrier);
    }

    void parkNanos(Carrier carrier, long nanos) {
        LockSupport.parkNanos(carrier, nanos);
    }

    void unpark(Carrier carrier) {
        LockSupport.unpark(carrier);
    }
}
