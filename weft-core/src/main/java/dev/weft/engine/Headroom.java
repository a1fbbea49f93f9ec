package dev.weft.engine;

/** Brings a {@link StackOverflowError} forward, to a point where it does no harm. */
public final class Headroom {
    /** Even at the 16 bytes of the smallest frame, this covers the kernel's deepest calls when they are interpreted. */
    private static final int FRAMES = 1024;

    private Headroom() {}

    /** Overflows the stack now if it is nearly full. It takes a microsecond or two. */
    public static void require() {
        if (descend(FRAMES) != FRAMES) {
            throw new AssertionError("The result is used so that the JIT keeps the calls");
        }
    }

    private static int descend(int frames) {
        return frames == 0 ? 0 : descend(frames - 1) + 1;
    }
}
