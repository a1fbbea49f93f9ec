package dev.weft.test;

import dev.weft.internal.kernel.turn.Ready;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** The coroutines of a test that could run now, and the order in which they do. Not thread-safe. */
interface ReadyQueue {
    record Entry(Ready ready, TestDispatcher dispatcher) {}

    void add(Entry entry);

    boolean isEmpty();

    /** Takes the one to run next. The queue must not be empty. */
    Entry remove();

    /** Whether a timer that is due goes before the coroutines that are ready. */
    boolean timerGoesFirst();

    /** Whether a coroutine whose delay ends runs at once, and does not queue. */
    boolean sleeperGoesFirst();

    /** Everything happens in the order in which it was asked for. */
    final class InOrder implements ReadyQueue {
        private final Deque<Entry> entries = new ArrayDeque<>();

        @Override
        public void add(Entry entry) {
            entries.add(entry);
        }

        @Override
        public boolean isEmpty() {
            return entries.isEmpty();
        }

        @Override
        public Entry remove() {
            return entries.remove();
        }

        @Override
        public boolean timerGoesFirst() {
            return true; // it was set at an earlier instant than any of them became ready
        }

        @Override
        public boolean sleeperGoesFirst() {
            return true;
        }
    }

    /** Any order that real dispatchers could produce: a serial one still serves first come first. */
    final class Shuffled implements ReadyQueue {
        private final RandomGenerator random;

        /** One for each entry, but a serial dispatcher's stands for whichever of its entries is the oldest. */
        private final List<Entry> tickets = new ArrayList<>();

        private final Map<Object, Deque<Entry>> serialQueues = new HashMap<>();

        Shuffled(RandomGenerator random) {
            this.random = random;
        }

        @Override
        public void add(Entry entry) {
            tickets.add(entry);
            if (entry.dispatcher().requested.isSerial()) {
                serialQueue(entry).add(entry);
            }
        }

        @Override
        public boolean isEmpty() {
            return tickets.isEmpty();
        }

        @Override
        public Entry remove() {
            Entry drawn = tickets.set(random.nextInt(tickets.size()), tickets.getLast());
            tickets.removeLast();
            return drawn.dispatcher().requested.isSerial() ? serialQueue(drawn).remove() : drawn;
        }

        private Deque<Entry> serialQueue(Entry entry) {
            return serialQueues.computeIfAbsent(entry.dispatcher().requested, _ -> new ArrayDeque<>());
        }

        @Override
        public boolean timerGoesFirst() {
            return tickets.isEmpty() || random.nextBoolean();
        }

        @Override
        public boolean sleeperGoesFirst() {
            return false;
        }
    }
}
