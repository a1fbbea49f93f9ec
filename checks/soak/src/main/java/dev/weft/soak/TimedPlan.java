package dev.weft.soak;

import java.util.EnumSet;
import java.util.List;

/** The program of a timed round: one caller makes operations of one kind. The same seed always gives the same plan. */
record TimedPlan(long seed, TimedOp op, Caller caller, Place place, long operationsSeed) {
    /** Who makes the operations. The two plain threads are in no coroutine, and so on no dispatcher. */
    enum Caller {
        PLATFORM_THREAD,
        VIRTUAL_THREAD,
        RUN_BLOCKING,
        CHILD
    }

    /** Children count three times, as they have the most dispatchers to try. */
    private static final List<Caller> CALLERS = List.of(
            Caller.PLATFORM_THREAD,
            Caller.VIRTUAL_THREAD,
            Caller.RUN_BLOCKING,
            Caller.CHILD,
            Caller.CHILD,
            Caller.CHILD);

    private static final List<Place> INTERRUPTIBLE =
            List.copyOf(EnumSet.complementOf(EnumSet.of(Place.SINGLE_THREAD, Place.BOUND_EXECUTOR)));

    static TimedPlan of(long seed) {
        var choices = new Choices(seed);
        TimedOp op = choices.pick(TimedOp.class);
        Caller caller = choices.pick(CALLERS);
        Place place = TimedOp.NEED_INTERRUPTS.contains(op) ? choices.pick(INTERRUPTIBLE) : choices.pick(Place.class);
        return new TimedPlan(seed, op, caller, caller == Caller.CHILD ? place : Place.INHERITED, choices.seed());
    }

    /** Draws a plan for this kind of operation. */
    static TimedPlan draw(TimedOp op, Choices choices) {
        TimedPlan plan = of(choices.seed());
        while (plan.op != op) {
            plan = of(choices.seed());
        }
        return plan;
    }

    @Override
    public String toString() {
        return "Timed round %d: %s, called by %s%s"
                .formatted(seed, op.argument(), caller, caller == Caller.CHILD ? " on " + place : "");
    }
}
