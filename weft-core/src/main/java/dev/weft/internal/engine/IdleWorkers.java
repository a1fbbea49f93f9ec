package dev.weft.internal.engine;

import org.jspecify.annotations.Nullable;

/** A stack of parked workers. They cost a little memory and nothing else. It is not thread-safe by itself. */
final class IdleWorkers {
    private final int capacity;
    private @Nullable Worker top;
    private int count;

    IdleWorkers(int capacity) {
        this.capacity = capacity;
    }

    boolean offer(Worker worker) {
        if (count == capacity) {
            return false;
        }
        worker.below = top;
        top = worker;
        count++;
        return true;
    }

    @Nullable
    Worker poll() {
        Worker worker = top;
        if (worker != null) {
            top = worker.below;
            worker.below = null;
            count--;
        }
        return worker;
    }
}
