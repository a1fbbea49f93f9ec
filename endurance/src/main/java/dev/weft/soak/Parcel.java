package dev.weft.soak;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** An element that must come to exactly one end. */
record Parcel(int sender, int number, Ledger.Debt debt) {
    enum End {
        RECEIVED,
        UNDELIVERED,
        REFUSED
    }

    static Parcel of(Frame frame, int sender, int number) {
        return new Parcel(sender, number, frame.round.ledger.expect("an element is received, undelivered or refused"));
    }

    void end(End end) {
        Coverage.count(end);
        debt.settle();
    }

    /** Receives parcels for one coroutine, and checks that those of each sender come in order. */
    static Consumer<Parcel> recipient(Frame frame) {
        Map<Integer, Integer> latest = new LinkedHashMap<>();
        return parcel -> {
            parcel.end(End.RECEIVED);
            Integer previous = latest.put(parcel.sender, parcel.number);
            frame.require(previous == null || previous < parcel.number, "an element overtook one of the same sender");
            frame.pause();
        };
    }
}
