package dev.weft.conformance;

import dev.weft.CancelledError;
import dev.weft.channel.ClosedChannelException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kotlinx.coroutines.channels.ClosedReceiveChannelException;
import kotlinx.coroutines.channels.ClosedSendChannelException;

/** What happened in a run, to whom, and when. Within one instant, only the order of each party's own events counts. */
final class Trace {
    /** @param suppressed the further failures that travel on this one */
    record Event(long time, String party, String text, List<String> suppressed) {
        /** Of several failures that one stop brings out, kotlinx may put any first, as long as Weft has kept it. */
        boolean covers(Event theirs) {
            return time == theirs.time
                    && party.equals(theirs.party)
                    && (text.equals(theirs.text) || suppressed.contains(theirs.text));
        }

        @Override
        public String toString() {
            return party + ": " + text + " @" + time;
        }
    }

    private final List<Event> events = new ArrayList<>();
    private final LongSupplier clock;
    private final long cancelledAt;

    Trace(LongSupplier clock) {
        this(clock, Long.MAX_VALUE);
    }

    /**
     * A cancellation may bring out several failures, of which each library puts another first. So from that instant
     * on, failures are not told apart. {@link FlowEndingsTest} sees to it that none is lost.
     */
    Trace(LongSupplier clock, long cancelledAt) {
        this.clock = clock;
        this.cancelledAt = cancelledAt;
    }

    void add(String party, Object event) {
        events.add(new Event(clock.getAsLong(), party, describe(event), suppressedBy(event)));
    }

    private List<String> suppressedBy(Object event) {
        return event instanceof Throwable failure
                ? Stream.of(failure.getSuppressed())
                        .filter(IllegalStateException.class::isInstance)
                        .map(this::describe)
                        .filter(text -> text.startsWith("failed: "))
                        .toList()
                : List.of();
    }

    /**
     * Begins the log of one collection. It leaves out a cleanup at this very instant, as the order of coroutines decides
     * whether such a collection begins at all. {@link FlowEndingsTest} covers those.
     */
    Watch watch(String label) {
        long began = clock.getAsLong();
        return (cleanup, cause) -> {
            if (clock.getAsLong() == began) {
                return 0;
            }
            String party = label + " of " + began + " " + cleanup;
            add(party, cause);
            return new Delays(party.hashCode(), clock).getAsLong();
        };
    }

    void remove(Predicate<Event> unwanted) {
        events.removeIf(unwanted);
    }

    List<Event> events() {
        return events.stream()
                .sorted(Comparator.comparingLong(Event::time).thenComparing(Event::party))
                .toList();
    }

    private String describe(Object event) {
        return switch (event) {
            case null -> "no cause";
            case CancelledError carrier when carrier.getSuppressed().length > 0 -> describe(carrier.getSuppressed()[0]);
            case CancelledError _, CancellationException _ -> "cancelled";
            case ClosedChannelException _, ClosedSendChannelException _, ClosedReceiveChannelException _ -> "closed";
            case Throwable _ when clock.getAsLong() >= cancelledAt -> "failed";
            case IllegalStateException ours -> "failed: " + ours.getMessage();
            case Throwable worded -> worded.getClass().getSimpleName(); // each library has its own messages
            default -> event.toString();
        };
    }

    /** Shows where two traces part, or returns null if they agree. */
    static String difference(Trace weft, Trace kotlinx) {
        List<Event> ours = weft.events();
        List<Event> theirs = kotlinx.events();
        int same = 0;
        while (same < Math.min(ours.size(), theirs.size()) && ours.get(same).covers(theirs.get(same))) {
            same++;
        }
        if (same == ours.size() && same == theirs.size()) {
            return null;
        }
        return "\n  Both:    " + ours.subList(0, same)
                + "\n  Weft:    " + ours.subList(same, ours.size())
                + "\n  kotlinx: " + theirs.subList(same, theirs.size());
    }
}
