package dev.weft.soak;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts how the operations of each timed kind ended, which shows whether their races go both ways. */
final class TimedTally {
    private record Ending(TimedOp op, TimedCall.Outcome outcome) {}

    private static final Map<Ending, LongAdder> ENDINGS = new ConcurrentHashMap<>();

    /** The timeouts that refused a whole result, where the rule allows that. */
    private static final Map<TimedOp, LongAdder> REFUSED = new ConcurrentHashMap<>();

    private TimedTally() {}

    static void count(TimedOp op, TimedCall.Outcome outcome) {
        counter(Coverage.count(op), Coverage.count(outcome)).increment();
    }

    static void countRefused(TimedOp op) {
        refused(op).increment();
    }

    /** The totals, for the progress line. */
    static String progress() {
        return String.format(
                Locale.ROOT,
                "%,d timed operations (%,d whole but refused)",
                Coverage.total(TimedOp.values()),
                REFUSED.values().stream().mapToLong(LongAdder::sum).sum());
    }

    /** A line for each kind that was made. */
    static String table() {
        var text = new StringBuilder(
                "  %-22s %10s %10s %10s %18s%n".formatted("", "in time", "late", "timed out", "whole but refused"));
        for (TimedOp op : TimedOp.values()) {
            if (Coverage.total(op) > 0) {
                text.append(String.format(
                        Locale.ROOT,
                        "  %-22s %,10d %,10d %,10d %,18d%n",
                        op.argument(),
                        counter(op, TimedCall.Outcome.IN_TIME).sum(),
                        counter(op, TimedCall.Outcome.LATE).sum(),
                        counter(op, TimedCall.Outcome.TIMED_OUT).sum(),
                        refused(op).sum()));
            }
        }
        return text.toString();
    }

    private static LongAdder counter(TimedOp op, TimedCall.Outcome outcome) {
        return ENDINGS.computeIfAbsent(new Ending(op, outcome), _ -> new LongAdder());
    }

    private static LongAdder refused(TimedOp op) {
        return REFUSED.computeIfAbsent(op, _ -> new LongAdder());
    }
}
