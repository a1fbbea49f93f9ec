package dev.weft.kafka;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The records that wait. It gives out the oldest one whose key is free. Not thread-safe. */
final class KeyedQueue<T> {
    record Entry<T>(Ticket ticket, T content, long arrival) {}

    private final Queue<Entry<T>> ready = new PriorityQueue<>(Comparator.comparingLong(Entry::arrival));

    /**
     * For each key that a ready or running record holds, the records behind that one. A key outlasts its assignment, so
     * when a partition comes back, its records wait for a cancelled handler that is still cleaning up.
     */
    private final Map<Ticket.Key, Queue<Entry<T>>> held = new HashMap<>();

    private long arrivals;

    void add(Ticket ticket, T content) {
        var entry = new Entry<>(ticket, content, arrivals++);
        if (ticket.key == null) {
            ready.add(entry);
        } else if (held.get(ticket.key) instanceof Queue<Entry<T>> behind) {
            behind.add(entry);
        } else {
            held.put(ticket.key, new ArrayDeque<>(2));
            ready.add(entry);
        }
    }

    boolean hasReady() {
        return !ready.isEmpty();
    }

    /** The entry holds its key until it is {@linkplain #release released}. */
    @Nullable
    Entry<T> poll() {
        return ready.poll();
    }

    void release(Ticket ticket) {
        if (held.get(ticket.key) instanceof Queue<Entry<T>> behind) {
            if (behind.isEmpty()) {
                held.remove(ticket.key);
            } else {
                ready.add(behind.remove());
            }
        }
    }

    /** Forgets the waiting records of these assignments. */
    void drop(Collection<Assignment> assignments) {
        for (Queue<Entry<T>> behind : held.values()) {
            behind.removeIf(entry -> assignments.contains(entry.ticket.assignment));
        }
        for (Entry<T> entry : ready) {
            if (assignments.contains(entry.ticket.assignment)) {
                held.remove(entry.ticket.key);
            }
        }
        ready.removeIf(entry -> assignments.contains(entry.ticket.assignment));
    }
}
