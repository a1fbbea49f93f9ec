package dev.weft.internal.engine;

import java.util.function.BooleanSupplier;

/**
 * Lets a virtual thread on the JDK's scheduler spin in place of parking, if its waits have lately been that short.
 * There, each wake-up of a parked thread also rouses another carrier, which takes microseconds.
 *
 * <p>Each thread counts its <em>misses</em>: the waits since a spin last succeeded. The more, the rarer its tries.
 */
public final class Spinning {
    public static final boolean MAY_PAY =
            !Scheduler.IS_TUNED && Runtime.getRuntime().availableProcessors() > 1;

    /** The count that a thread starts with. Most threads wait too few times to get from here to a try. */
    public static final short MISSES_TO_STOP = 3;

    private static final int FIRST_RETRY = 64;
    private static final int LAST_RETRY = 8192;
    private static final long LIMIT_NANOS = 5_000;

    private Spinning() {}

    /** Returns the new count. The caller parks afterwards unless it is done. */
    public static short spinIfItPays(short misses, BooleanSupplier done) {
        boolean tries = misses < MISSES_TO_STOP || (misses >= FIRST_RETRY && Integer.bitCount(misses) == 1);
        if (tries && spin(done)) {
            return 0;
        }
        return (short) (misses == LAST_RETRY ? LAST_RETRY / 2 + 1 : misses + 1);
    }

    private static boolean spin(BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() - start > LIMIT_NANOS) {
                return false;
            }
            Thread.onSpinWait();
        }
        return true;
    }
}
