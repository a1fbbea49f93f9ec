package dev.weft.streams;

import dev.weft.streams.internal.SerialLoop;

/** Bounds the stack of tasks that start one another: they run in place at first, and past some depth in turn. */
final class Trampoline {
    private static final int MAX_DEPTH = 16;
    private static final ThreadLocal<Trampoline> CURRENT = ThreadLocal.withInitial(Trampoline::new);

    private final SerialLoop overflow = new SerialLoop();
    private int depth;

    private Trampoline() {}

    /** The task has run, on this thread, by the time that the outermost call returns. */
    static void run(Runnable task) {
        Trampoline own = CURRENT.get();
        own.depth++;
        try {
            if (own.depth > MAX_DEPTH) {
                own.overflow.execute(task);
            } else {
                task.run();
            }
        } finally {
            if (--own.depth == 0) {
                CURRENT.remove();
            }
        }
    }
}
