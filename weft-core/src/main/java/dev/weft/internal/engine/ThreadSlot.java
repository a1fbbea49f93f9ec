package dev.weft.internal.engine;

import org.jspecify.annotations.Nullable;

/** One reference per thread, in which the kernel keeps what runs there. */
public final class ThreadSlot {
    private static final ThreadLocal<@Nullable Object> FALLBACK = new ThreadLocal<>();

    private ThreadSlot() {}

    public static @Nullable Object get() {
        Worker worker = Worker.current();
        return worker != null ? worker.slot : FALLBACK.get();
    }

    public static void set(@Nullable Object value) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.slot = value;
        } else {
            FALLBACK.set(value);
        }
    }

    /** Runs the action with the slot empty. */
    public static void runEmpty(Runnable action) {
        Object content = get();
        set(null);
        try {
            action.run();
        } finally {
            set(content);
        }
    }
}
