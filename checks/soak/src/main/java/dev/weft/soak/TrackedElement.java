package dev.weft.soak;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** An element that must come to exactly one end. */
record TrackedElement(int sender, int number, Obligations.Obligation duty) {
    enum End {
        RECEIVED,
        UNDELIVERED,
        REFUSED
    }

    static TrackedElement of(Frame frame, int sender, int number) {
        return new TrackedElement(
                sender, number, frame.round.obligations.expect("an element is received, undelivered or refused"));
    }

    void end(End end) {
        Coverage.count(end);
        duty.settle();
    }

    /** Receives tracked elements for one coroutine, and checks that those of each sender come in order. */
    static Consumer<TrackedElement> recipient(Frame frame) {
        Map<Integer, Integer> latest = new LinkedHashMap<>();
        return tracked -> {
            tracked.end(End.RECEIVED);
            Integer previous = latest.put(tracked.sender, tracked.number);
            frame.require(previous == null || previous < tracked.number, "an element overtook one of the same sender");
            frame.pause();
        };
    }
}
