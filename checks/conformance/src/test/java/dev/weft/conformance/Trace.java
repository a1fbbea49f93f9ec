package dev.weft.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The values and the ending that a collector saw, each with its time. */
final class Trace {
    final List<String> events = new ArrayList<>();
    private final LongSupplier clock;

    Trace(LongSupplier clock) {
        this.clock = clock;
    }

    void add(Object event) {
        String text = switch (event) {
            case IllegalStateException ours -> "failed: " + ours.getMessage();
            case Throwable worded -> worded.getClass().getSimpleName(); // each library has its own messages
            default -> event.toString();
        };
        events.add(text + " @" + clock.getAsLong());
    }
}
