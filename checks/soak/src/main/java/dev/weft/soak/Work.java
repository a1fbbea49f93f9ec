package dev.weft.soak;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;

import java.time.Duration;
import java.util.List;

/** How a timed block passes the time before its effect, so that the timeout expires before, during or after that. */
enum Work {
    NONE,
    /** Briefly, or now and then until the timeout has expired, which costs much more. */
    COMPUTE,
    /** A blocking call that ignores interrupts. */
    JOIN,
    /** A Weft wait, which throws if the timeout comes first. */
    DELAY,
    /** A blocking call, for the blocks that no interrupt may reach. */
    SLEEP;

    static final List<Work> COMPUTING = List.of(NONE, COMPUTE, COMPUTE);
    static final List<Work> COMPUTING_OR_DELAY = List.of(NONE, COMPUTE, COMPUTE, DELAY);

    private static final int LONGEST_COMPUTATION_MICROS = 100;

    void perform(TimedCall call) throws InterruptedException {
        switch (this) {
            case NONE -> {}
            case COMPUTE -> {
                if (call.choices.oneIn(8)) {
                    computeUntilCancelled();
                }
                compute(call.choices.micros(LONGEST_COMPUTATION_MICROS));
            }
            case JOIN -> call.peer(() -> true).join();
            case DELAY -> delay(call.someTime());
            case SLEEP -> Thread.sleep(call.someTime());
        }
    }

    static void compute(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        while (end - System.nanoTime() > 0) {
            Thread.onSpinWait();
        }
    }

    /** Returns the number of steps. The thread never blocks, but offers its core to the timer and the other lanes. */
    @SuppressWarnings("ThreadPriorityCheck")
    static long computeUntilCancelled() {
        long steps = 0;
        while (isActive()) {
            steps++;
            Thread.yield();
        }
        return steps;
    }
}
