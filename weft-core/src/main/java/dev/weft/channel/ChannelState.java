package dev.weft.channel;

import dev.weft.channel.Transfer.Outcome;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.WaitQueue;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A channel's buffer and queues, and how elements move between them. Every method needs the lock, and none wakes
 * anybody or runs user code.
 *
 * <p>Receivers wait only while the buffer is empty, and senders only while it is full. Both queues hold live waiters
 * at once only when one {@code select} stands in both.
 *
 * @param <T> the elements
 */
abstract class ChannelState<T extends @Nullable Object> extends SpinLock {
    private static final AtomicLong CREATED = new AtomicLong();

    /** The order in which a {@code select} locks its channels. */
    final long rank = CREATED.incrementAndGet();

    final int capacity;
    final Overflow overflow;
    final RingQueue<T> buffer = new RingQueue<>();
    final WaitQueue<Transfer<T>> senders = new WaitQueue<>();
    final WaitQueue<Transfer<T>> receivers = new WaitQueue<>();

    /** Set once, after {@link #cause}. */
    volatile boolean closed;

    @Nullable
    Throwable cause;

    /** How many elements it has taken from senders. Without capacity, that is what counts against a receiver's demand. */
    long accepted;

    ChannelState(int capacity, Overflow overflow) {
        this.capacity = capacity;
        this.overflow = overflow;
    }

    /** Gives the transfer its outcome, and returns true, unless it has to wait. */
    final boolean attempt(Transfer<T> transfer) {
        transfer.outcome = transfer.sends ? attemptSend(transfer) : attemptReceive(transfer);
        return transfer.outcome != null;
    }

    private @Nullable Outcome attemptSend(Transfer<T> send) {
        if (closed) {
            return Outcome.CLOSED;
        }
        for (Transfer<T> receive = receivers.poll(); receive != null; receive = receivers.poll()) {
            receive.element = send.element;
            if (receive.claim(Outcome.DONE)) {
                send.peer = receive.waiter;
                accepted++;
                return Outcome.DONE;
            }
            receive.element = null;
        }
        if (buffer.size() < capacity) {
            buffer.add(send.element());
            accepted++;
            return Outcome.DONE;
        }
        if (overflow == Overflow.SUSPEND) {
            return null;
        }
        if (overflow == Overflow.DROP_OLDEST) {
            T oldest = buffer.remove();
            buffer.add(send.element());
            send.element = oldest;
        }
        accepted++;
        return Outcome.OVERFLOWED;
    }

    private @Nullable Outcome attemptReceive(Transfer<T> receive) {
        Transfer<T> send = buffer.size() > capacity ? null : senders.poll(); // demand may have overfilled it
        while (send != null && !send.claim(Outcome.DONE)) {
            send = senders.poll();
        }
        if (buffer.isEmpty()) {
            if (send == null) {
                return closed ? Outcome.CLOSED : null;
            }
            receive.element = send.element;
            accepted++;
        } else {
            receive.element = buffer.remove();
            if (send != null) {
                buffer.add(send.element());
            }
        }
        receive.peer = send == null ? null : send.waiter;
        return Outcome.DONE;
    }

    /** Buffers the element beyond the capacity, if the senders who wait already leave some of the demand for it. */
    final boolean bufferWithin(long demand, Transfer<T> send, List<Waiter> toWake) {
        while (accepted < demand) {
            Transfer<T> earlier = senders.poll();
            if (earlier == null) {
                buffer.add(send.element());
                accepted++;
                send.outcome = Outcome.DONE;
                return true;
            }
            if (earlier.claim(Outcome.DONE)) {
                buffer.add(earlier.element());
                accepted++;
                toWake.add(earlier.waiter());
            }
        }
        return false;
    }

    final WaitQueue<Transfer<T>> queueOf(Transfer<T> transfer) {
        return transfer.sends ? senders : receivers;
    }

    /** Ends every wait in the queue as closed, and lists the waiters to wake. */
    final void turnAway(WaitQueue<Transfer<T>> queue, List<Waiter> toWake) {
        for (Transfer<T> transfer = queue.poll(); transfer != null; transfer = queue.poll()) {
            if (transfer.claim(Outcome.CLOSED)) {
                toWake.add(transfer.waiter());
            }
        }
    }

    final boolean hasWaitingSender() {
        for (Transfer<T> send = senders.peek(); send != null; send = senders.peek()) {
            if (send.waiter().isWaiting()) {
                return true;
            }
            senders.remove(send);
        }
        return false;
    }
}
