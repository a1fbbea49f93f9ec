package dev.weft;

import dev.weft.internal.engine.Scheduler;
import java.util.Optional;

/** How busy the tuned scheduler is, for monitoring. The figures are estimates, as it keeps running while they are read. */
public final class SchedulerStats {
    private final Scheduler.Load load;

    private SchedulerStats(Scheduler.Load load) {
        this.load = load;
    }

    /**
     * Reads the figures, which takes time in proportion to what is queued. Empty without the flag, where the JDK's
     * {@code VirtualThreadSchedulerMXBean} has them.
     */
    public static Optional<SchedulerStats> current() {
        return Scheduler.load().map(SchedulerStats::new);
    }

    /** The operating-system threads that run coroutines, with those that were added for stuck ones. */
    public int carriers() {
        return load.carriers();
    }

    /** The carriers that sleep for lack of work. */
    public int idleCarriers() {
        return load.idle();
    }

    /** The tasks that are ready and wait for a carrier. Coroutines that one launched in a burst may count as one. */
    public long queued() {
        return load.queued();
    }

    @Override
    public String toString() {
        return carriers() + " carriers, " + idleCarriers() + " idle, " + queued() + " queued";
    }
}
