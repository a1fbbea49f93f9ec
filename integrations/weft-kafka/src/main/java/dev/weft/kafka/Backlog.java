package dev.weft.kafka;

import dev.weft.Job;
import dev.weft.channel.Channel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The records between the poll and their end. One coroutine, the {@link Member}, adds them; one other, the taker, hands
 * them to the user; any thread finishes them.
 *
 * <p>The monitor guards all state, that of tickets and assignments too. Nothing waits, signals or cancels under it.
 */
final class Backlog<T> {
    private enum State {
        OPEN,
        DRAINING,
        HALTED,
        CLOSED
    }

    private final int concurrency;
    private final boolean ordersByKey;
    private final long readAhead;
    private final long mostWaiting;
    private final Map<TopicPartition, Assignment> assignments = new HashMap<>();
    private final KeyedQueue<T> queue = new KeyedQueue<>();

    /** Each has one waiter, who looks at the state again after every signal. */
    private final Channel<Boolean> takerSignal = Channel.conflated();

    private final Channel<Boolean> memberSignal = Channel.conflated();

    /**
     * <pre>
     * OPEN -> DRAINING            no more records start, but those that run may finish
     * OPEN, DRAINING -> HALTED    the member failed, or a handler ended without finishing while it was open
     * any -> CLOSED               the taker and all handlers have ended
     * </pre>
     */
    private State state = State.OPEN;

    /** Whether the taker waits for the member to commit. */
    private boolean commitWanted;

    private long waitingWeight;
    private int running;

    private Backlog(Settings settings, int concurrency, boolean ordersByKey) {
        this.concurrency = concurrency;
        this.ordersByKey = ordersByKey;
        readAhead = settings.options.readAhead;
        mostWaiting = 2 * (readAhead + settings.maxPollRecords());
    }

    /** At most so many records run at once, and one for each key. */
    static <T> Backlog<T> byKey(Settings settings, int concurrency) {
        return new Backlog<>(settings, concurrency, true);
    }

    /** No record waits for another to finish. */
    static <T> Backlog<T> inArrivalOrder(Settings settings) {
        return new Backlog<>(settings, Integer.MAX_VALUE, false);
    }

    // ---- For the taker and the handlers

    /** Waits for a record that may start now. Returns {@code null} once no more will. */
    KeyedQueue.@Nullable Entry<T> take() {
        while (true) {
            synchronized (this) {
                if (state != State.OPEN) {
                    return null;
                }
                if (running < concurrency && queue.poll() instanceof KeyedQueue.Entry<T> next) {
                    Ticket ticket = next.ticket();
                    addWaiting(ticket.assignment, -ticket.weight);
                    ticket.running = true;
                    ticket.assignment.running++;
                    running++;
                    return next;
                }
            }
            takerSignal.receive();
        }
    }

    /** Names the job that a revocation cancels. Returns false if it is too late for the record to start. */
    synchronized boolean attach(Ticket ticket, Job handler) {
        ticket.handler = handler;
        return !ticket.assignment.cancelled && state != State.DRAINING;
    }

    void finish(Ticket ticket) {
        synchronized (this) {
            if (!ticket.running) {
                return;
            }
            ticket.assignment.unfinished.remove(ticket);
            end(ticket);
        }
        signal();
    }

    /** Its handler has ended. If the record is unfinished and still ours, nothing may overtake it, so all halts. */
    void handlerEnded(Ticket ticket) {
        synchronized (this) {
            if (!ticket.running) {
                return;
            }
            if (!ticket.assignment.cancelled && state == State.OPEN) {
                state = State.HALTED;
            }
            end(ticket);
        }
        signal();
    }

    void close() {
        synchronized (this) {
            state = State.CLOSED;
        }
        signal();
    }

    // ---- For a drain

    void drain() {
        synchronized (this) {
            if (state == State.OPEN) {
                state = State.DRAINING;
            }
        }
        takerSignal.trySend(true);
    }

    synchronized boolean isDraining() {
        return state == State.DRAINING;
    }

    /** The taker waits until no record runs, or the member has failed. */
    void awaitNoneRunning() {
        await(takerSignal, () -> running == 0 || state != State.DRAINING);
    }

    /** If records still run, the taker waits until the member has committed the others, or has given that up. */
    void commitBeforeCancelling() {
        synchronized (this) {
            commitWanted = running > 0;
        }
        memberSignal.trySend(true);
        await(takerSignal, () -> !commitWanted || state != State.DRAINING);
    }

    synchronized boolean isCommitWanted() {
        return commitWanted;
    }

    void commitEnded() {
        synchronized (this) {
            commitWanted = false;
        }
        takerSignal.trySend(true);
    }

    // ---- For the member

    synchronized int running() {
        return running;
    }

    synchronized int waiting() {
        return assignments.values().stream()
                .mapToInt(assignment -> assignment.unfinished.size() - assignment.running)
                .sum();
    }

    boolean ordersByKey() {
        return ordersByKey;
    }

    synchronized void assign(Collection<TopicPartition> partitions) {
        partitions.forEach(partition -> assignments.computeIfAbsent(partition, Assignment::new));
    }

    synchronized List<Assignment> assignments() {
        return List.copyOf(assignments.values());
    }

    synchronized Assignment assignmentOf(TopicPartition partition) {
        Assignment assignment = assignments.get(partition);
        if (assignment == null) {
            throw new IllegalStateException("The client polled " + partition + " without announcing its assignment");
        }
        return assignment;
    }

    /** Adds records of one assignment, each ticket with the content at its index. */
    void add(List<Ticket> tickets, List<T> contents) {
        synchronized (this) {
            for (int i = 0; i < tickets.size(); i++) {
                Ticket ticket = tickets.get(i);
                ticket.assignment.unfinished.add(ticket);
                addWaiting(ticket.assignment, ticket.weight);
                queue.add(ticket, contents.get(i));
            }
            tickets.getLast().assignment.position = tickets.getLast().commitAfter(1);
        }
        takerSignal.trySend(true);
    }

    /** Every record before this position must have been added. */
    synchronized void advance(Assignment assignment, OffsetAndMetadata position) {
        assignment.position = position;
    }

    synchronized List<Assignment> withoutPosition() {
        return assignments.values().stream()
                .filter(assignment -> assignment.position == null)
                .toList();
    }

    /** The offsets that these assignments can commit, and have not. */
    synchronized Map<Assignment, OffsetAndMetadata> progressOf(Collection<Assignment> some) {
        var offsets = new HashMap<Assignment, OffsetAndMetadata>();
        for (Assignment assignment : some) {
            if (assignment.progress() instanceof OffsetAndMetadata progress) {
                offsets.put(assignment, progress);
            }
        }
        return offsets;
    }

    /**
     * The partitions that should be paused now. Once the read-ahead is full that is all of them, unless handlers are
     * idle: then a busy key has filled it, and must not starve the partitions that have less than their share.
     */
    synchronized Set<TopicPartition> toPause() {
        if (state == State.OPEN && waitingWeight < readAhead) {
            return Set.of();
        }
        boolean starved =
                state == State.OPEN && running < concurrency && !queue.hasReady() && waitingWeight < mostWaiting;
        var partitions = new HashSet<TopicPartition>();
        for (Assignment assignment : assignments.values()) {
            if (!starved || assignment.waitingWeight * assignments.size() >= readAhead) {
                partitions.add(assignment.partition);
            }
        }
        return partitions;
    }

    /** Ends the assignments of these partitions. Their waiting records never start, and stay unfinished. */
    synchronized Set<Assignment> withdraw(Collection<TopicPartition> partitions) {
        var withdrawn = new HashSet<Assignment>();
        for (TopicPartition partition : partitions) {
            if (assignments.remove(partition) instanceof Assignment assignment) {
                addWaiting(assignment, -assignment.waitingWeight);
                withdrawn.add(assignment);
            }
        }
        queue.drop(withdrawn);
        return withdrawn;
    }

    /** Waits until none of their records is running, or none can finish any more, or a drain's grace is over. */
    void awaitIdle(Collection<Assignment> some) {
        await(
                memberSignal,
                () -> state == State.CLOSED
                        || commitWanted
                        || some.stream().allMatch(assignment -> assignment.running == 0));
    }

    /** Cancels their running handlers, and returns those. */
    List<Job> cancel(Collection<Assignment> withdrawn, String reason) {
        var handlers = new ArrayList<Job>();
        synchronized (this) {
            for (Assignment assignment : withdrawn) {
                assignment.cancelled = true;
                for (Ticket ticket : assignment.unfinished) {
                    if (ticket.handler != null) {
                        handlers.add(ticket.handler);
                    }
                }
            }
        }
        handlers.forEach(handler -> handler.cancelBecause(reason));
        return handlers;
    }

    synchronized boolean isClosed() {
        return state == State.CLOSED;
    }

    /** Tells the taker that no more records will come, and waits until it has closed the backlog. */
    void haltAndAwaitClose() {
        synchronized (this) {
            if (state != State.CLOSED) {
                state = State.HALTED;
            }
        }
        takerSignal.trySend(true);
        await(memberSignal, () -> state == State.CLOSED);
    }

    private void await(Channel<Boolean> signal, BooleanSupplier condition) {
        while (true) {
            synchronized (this) {
                if (condition.getAsBoolean()) {
                    return;
                }
            }
            signal.receive();
        }
    }

    private void addWaiting(Assignment assignment, long weight) {
        assignment.waitingWeight += weight;
        waitingWeight += weight;
    }

    private void end(Ticket ticket) {
        ticket.running = false;
        ticket.assignment.running--;
        running--;
        queue.release(ticket);
    }

    private void signal() {
        takerSignal.trySend(true);
        memberSignal.trySend(true);
    }
}
