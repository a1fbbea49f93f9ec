package dev.weft.linearizability;

import dev.weft.channel.Overflow;
import java.util.ArrayList;
import java.util.List;

/** What a channel does when one caller uses it at a time. */
public class ChannelModel {
    static final String EMPTY = "empty";

    private final int capacity;
    private final Overflow overflow;
    private final List<Integer> buffer = new ArrayList<>();
    private String ending;

    ChannelModel(int capacity, Overflow overflow) {
        this.capacity = capacity;
        this.overflow = overflow;
    }

    public boolean trySend(int element) {
        if (ending != null || (buffer.size() == capacity && overflow == Overflow.SUSPEND)) {
            return false;
        }
        buffer.add(element);
        if (buffer.size() > capacity) {
            buffer.remove(/* index */ overflow == Overflow.DROP_OLDEST ? 0 : capacity);
        }
        return true;
    }

    public String tryReceive() {
        if (!buffer.isEmpty()) {
            return buffer.removeFirst().toString();
        }
        return ending == null ? EMPTY : ending;
    }

    public boolean close() {
        return end("closed");
    }

    public void cancel() {
        end("cancelled");
        buffer.clear();
    }

    public boolean isClosedForSend() {
        return ending != null;
    }

    public boolean isClosedForReceive() {
        return ending != null && buffer.isEmpty();
    }

    private boolean end(String how) {
        boolean first = ending == null;
        if (first) {
            ending = how;
        }
        return first;
    }
}
