package dev.weft.internal.engine;

import dev.weft.internal.util.Daemons;
import dev.weft.internal.util.SpinLock;
import java.util.ArrayDeque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Work that has been launched on one carrier, or outside them all, and has no worker yet.
 *
 * <p>While it is not empty, one worker is always on its way to it. That worker sends for the next before it begins, so
 * work that blocks holds up no other. Work that does not block is all done by one worker, which comes back for more.
 *
 * <p>What the last thread launched goes first, in its order. So a tree of coroutines unfolds depth first, and few of
 * them wait at once.
 */
@SuppressWarnings("ReferenceEquality")
final class Backlog extends SpinLock implements Assignment {
    /** What it needs of the scheduler. Each is called outside the lock. */
    interface Help {
        /** Has some thread call {@link #take}. */
        void sendWorker(Backlog backlog);

        void wakeCarrier();

        /** The backlog of the caller's carrier. */
        Backlog callersBacklog();
    }

    /** If this much work waits behind the next, it is worth another carrier. */
    private static final int WORTH_A_CARRIER = 2;

    /** Now and then the oldest work goes first, so that none starves. */
    private static final int TAKES_PER_OLDEST = 64;

    /** Each visit from another core is slow, so it takes half of the work along, up to this much. */
    private static final int MAX_STOLEN = 256;

    private final Help help;

    /** What has been added since the carrier last took any. */
    private ArrayDeque<Work> newest = new ArrayDeque<>();

    private ArrayDeque<Work> earlier = new ArrayDeque<>();
    private boolean workerOnItsWay;
    private int takes;

    Backlog(Help help) {
        this.help = help;
    }

    void add(Work work) {
        int count;
        boolean send;
        lock();
        try {
            newest.add(work);
            count = newest.size();
            send = !workerOnItsWay;
            workerOnItsWay = true;
        } finally {
            unlock();
        }
        if (send) {
            sendWorker();
        } else if (count == WORTH_A_CARRIER + 1 || count % MAX_STOLEN == 0) {
            help.wakeCarrier();
        }
    }

    private void sendWorker() {
        try {
            help.sendWorker(this);
        } catch (Throwable failure) {
            lock();
            workerOnItsWay = false;
            unlock();
            throw failure;
        }
    }

    int size() {
        lock();
        int size = newest.size() + earlier.size();
        unlock();
        return size;
    }

    /** Called by the worker that was on its way. */
    @Override
    public @Nullable Work take() {
        Backlog own = help.callersBacklog();
        Work[] stolen = null;
        Work work = null;
        int left;
        lock();
        try {
            if (own == this) {
                work = next(_ -> true);
            } else {
                stolen = steal();
            }
            left = newest.size() + earlier.size();
            workerOnItsWay = left > 0;
        } finally {
            unlock();
        }
        if (stolen != null && stolen.length > 0) {
            work = stolen[0];
            if (own.addRest(stolen)) {
                own.sendSuccessor();
            }
        }
        if (left > 0) {
            sendSuccessor();
        }
        if (left >= WORTH_A_CARRIER) {
            help.wakeCarrier();
        }
        return work;
    }

    /** If there is no memory for a thread, the caller must still do the work that it has taken. */
    private void sendSuccessor() {
        try {
            sendWorker();
        } catch (OutOfMemoryError failure) {
            Daemons.reportUncaught(failure);
        }
    }

    private Work[] steal() {
        ArrayDeque<Work> from = earlier.isEmpty() ? newest : earlier;
        var stolen = new Work[Math.min((from.size() + 1) / 2, MAX_STOLEN)];
        for (int i = 0; i < stolen.length; i++) {
            if (from == newest) {
                stolen[i] = from.removeFirst();
            } else {
                stolen[stolen.length - 1 - i] = from.removeLast();
            }
        }
        return stolen;
    }

    /** Adds all but the first. Returns whether the caller must send a worker. */
    private boolean addRest(Work[] stolen) {
        lock();
        try {
            for (int i = 1; i < stolen.length; i++) {
                earlier.add(stolen[i]);
            }
            boolean send = stolen.length > 1 && !workerOnItsWay;
            workerOnItsWay |= send;
            return send;
        } finally {
            unlock();
        }
    }

    /** Takes the next work, if it is of the wanted kind, for a worker on this backlog's carrier. */
    @Nullable
    Work pollIf(Predicate<Work> wanted) {
        lock();
        try {
            return next(wanted);
        } finally {
            unlock();
        }
    }

    private @Nullable Work next(Predicate<Work> wanted) {
        if (earlier.isEmpty() && !newest.isEmpty()) {
            ArrayDeque<Work> empty = earlier;
            earlier = newest;
            newest = empty;
        }
        while (!newest.isEmpty()) {
            earlier.addFirst(newest.removeLast());
        }
        if (earlier.isEmpty()) {
            return null;
        }
        boolean oldest = ++takes % TAKES_PER_OLDEST == 0;
        return !wanted.test(oldest ? earlier.getLast() : earlier.getFirst())
                ? null
                : oldest ? earlier.removeLast() : earlier.removeFirst();
    }
}
