package dev.weft.channel;

import dev.weft.Action;
import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Transfer.Outcome;
import dev.weft.internal.kernel.job.Failures;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.Arguments;
import dev.weft.internal.util.StackHeadroom;
import dev.weft.internal.waits.FedChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The channel of every capacity: it changes its {@link ChannelState} under a short lock, then waits, wakes and calls
 * back outside it.
 *
 * @param <T> the elements
 */
final class QueueChannel<T extends @Nullable Object> extends ChannelState<T> implements Channel<T>, FedChannel {
    private final Consumer<? super T> onUndelivered;
    private final @Nullable LongSupplier requested;

    // Guarded by the lock.
    private List<Consumer<? super @Nullable Throwable>> closeHandlers = List.of();
    private List<Job> producers = List.of();
    private boolean cancelled;
    private @Nullable Job whenClosed;
    private @Nullable CompletableJob whenDrained;

    private volatile @Nullable Job lazyActor;

    QueueChannel(int capacity, Overflow overflow, Consumer<? super T> onUndelivered, @Nullable LongSupplier requested) {
        super(capacity, overflow);
        this.onUndelivered = onUndelivered;
        this.requested = requested;
    }

    static <T extends @Nullable Object> QueueChannel<T> of(Channel<T> channel) {
        return (QueueChannel<T>) Arguments.notNull(channel, "channel");
    }

    @Override
    public void send(T element) {
        Transfer<T> send;
        try {
            CoroutineRunner runner = CoroutineRunner.checkActive();
            startLazyActor();
            lock();
            try {
                if (buffer.size() < capacity && receivers.isEmpty() && !closed) {
                    buffer.add(element);
                    accepted++;
                    return;
                }
                send = new Transfer<T>(true, element);
                attemptOrQueue(runner, send);
            } finally {
                unlock();
            }
            awaitIfQueued(send);
            ensureNotDoomedIfClosed(send);
        } catch (Throwable notSent) {
            undelivered(element);
            throw notSent;
        }
        finishSend(send);
    }

    @Override
    public boolean trySend(T element) {
        return sendAtOnce(element) == Outcome.DONE;
    }

    @Override
    public SendResult trySendCatching(T element) {
        Outcome outcome = sendAtOnce(element);
        return outcome == null
                ? new SendResult.Full()
                : outcome == Outcome.CLOSED ? new SendResult.Closed(cause) : new SendResult.Sent();
    }

    /** Returns {@code null} if there is no room. An element that overflow drops counts as sent. */
    private @Nullable Outcome sendAtOnce(T element) {
        startLazyActor();
        var send = new Transfer<T>(true, element);
        if (!(requested == null ? attemptAlone(send) : attemptAlone(send, requested.getAsLong()))) {
            return null;
        }
        if (send.outcome == Outcome.CLOSED) {
            return Outcome.CLOSED;
        }
        finishSend(send);
        return Outcome.DONE;
    }

    /** Does what is left, outside the lock, of a send that has its outcome. */
    void finishSend(Transfer<T> send) {
        wakePeer(send);
        if (send.outcome != Outcome.DONE) {
            undelivered(send.element());
        }
        if (send.outcome == Outcome.CLOSED) {
            throw closing("The channel is closed, so nothing more can be sent. Close it after the last send");
        }
    }

    @Override
    public T receive() {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        Transfer<T> receive;
        lock();
        try {
            if (!buffer.isEmpty() && senders.isEmpty()) {
                return buffer.remove();
            }
            receive = new Transfer<T>(false, null);
            attemptOrQueue(runner, receive);
        } finally {
            unlock();
        }
        awaitIfQueued(receive);
        return finishReceive(receive);
    }

    /** Does what is left, outside the lock, of a receive that has its outcome. */
    T finishReceive(Transfer<T> receive) {
        wakePeer(receive);
        ensureNotDoomedIfClosed(receive); // first, as a cancelled receiver does not get the channel's cause
        noteIfDrained(receive);
        if (receive.outcome == Outcome.CLOSED) {
            throw closing("The channel is closed and drained. To meet its end, iterate over it or use receiveCatching");
        }
        return receive.element();
    }

    @Override
    public ChannelResult<T> receiveCatching() {
        var receive = new Transfer<T>(false, null);
        CoroutineRunner runner = CoroutineRunner.checkActive();
        lock();
        try {
            attemptOrQueue(runner, receive);
        } finally {
            unlock();
        }
        awaitIfQueued(receive);
        return finishCatching(receive);
    }

    @Override
    public ChannelResult<T> tryReceive() {
        var receive = new Transfer<T>(false, null);
        return attemptAlone(receive) ? finishCatching(receive) : new ChannelResult.Empty<T>();
    }

    /** As {@link #finishReceive}, with the closing as a result. */
    ChannelResult<T> finishCatching(Transfer<T> receive) {
        wakePeer(receive);
        noteIfDrained(receive);
        return receive.outcome == Outcome.CLOSED
                ? new ChannelResult.Closed<T>(cause)
                : new ChannelResult.Value<T>(receive.element());
    }

    private boolean attemptAlone(Transfer<T> transfer) {
        StackHeadroom.require();
        lock();
        try {
            return attempt(transfer);
        } finally {
            unlock();
        }
    }

    private boolean attemptAlone(Transfer<T> send, long demand) {
        StackHeadroom.require();
        List<Waiter> toWake = new ArrayList<>();
        boolean ended;
        lock();
        try {
            ended = attempt(send) || bufferWithin(demand, send, toWake);
        } finally {
            unlock();
        }
        toWake.forEach(Waiter::wake);
        return ended;
    }

    private void attemptOrQueue(@Nullable CoroutineRunner runner, Transfer<T> transfer) {
        if (!attempt(transfer)) {
            transfer.waiter = new Wait(runner, transfer);
            queueOf(transfer).add(transfer);
        }
    }

    private void awaitIfQueued(Transfer<T> transfer) {
        if (transfer.waiter != null) {
            transfer.waiter.await();
        }
    }

    void withdraw(Transfer<T> transfer) {
        lock();
        queueOf(transfer).remove(transfer);
        unlock();
    }

    private void wakePeer(Transfer<T> transfer) {
        Waiter peer = transfer.peer;
        if (peer != null) {
            transfer.peer = null;
            peer.wake();
        }
    }

    private void undelivered(T element) {
        Failures.guarded(() -> onUndelivered.accept(element));
    }

    /** If the caller met the end, and that came of a cancellation it shares, it is cancelled too. */
    void ensureNotDoomedIfClosed(Transfer<T> transfer) {
        if (transfer.outcome == Outcome.CLOSED) {
            CoroutineRunner.ensureNotDoomed();
        }
    }

    /** What to throw at a caller who met the end. */
    private RuntimeException closing(String message) {
        return cause == null ? new ClosedChannelException(message) : Failures.unchecked(cause);
    }

    @Override
    public Iterator<T> iterator() {
        return new Elements();
    }

    @Override
    public <X extends Exception> void consumeEach(ThrowingConsumer<? super T, X> action) throws X {
        Arguments.notNull(action, "action");
        try {
            for (T element : this) {
                action.accept(element);
            }
        } catch (Throwable early) {
            cancel();
            throw early;
        }
    }

    @Override
    public boolean close() {
        return close(null);
    }

    @Override
    public boolean close(@Nullable Throwable reason) {
        StackHeadroom.require();
        startLazyActor();
        // Thrown at a healthy peer, a CancelledError would stop it silently.
        return shut(reason instanceof CancelledError ? new CancellationException(reason.getMessage()) : reason, false);
    }

    @Override
    public void cancel() {
        cancel("The channel was cancelled");
    }

    void cancel(String why) {
        StackHeadroom.require();
        lock();
        cancelled = true;
        List<Job> toCancel = producers;
        producers = List.of();
        unlock();
        toCancel.forEach(Job::cancel); // first, so that they take the closing for their cancellation
        shut(closed ? null : new CancellationException(why), true);
    }

    private boolean shut(@Nullable Throwable reason, boolean discard) {
        List<Waiter> toWake = new ArrayList<>();
        List<T> discarded = new ArrayList<>();
        List<Consumer<? super @Nullable Throwable>> handlers;
        boolean first;
        lock();
        try {
            first = !closed;
            if (first) {
                cause = reason;
                closed = true;
            }
            handlers = closeHandlers;
            closeHandlers = List.of();
            if (discard) {
                while (!buffer.isEmpty()) {
                    discarded.add(buffer.remove());
                }
                turnAway(senders, toWake);
            }
            turnAway(receivers, toWake);
        } finally {
            unlock();
        }
        discarded.forEach(this::undelivered);
        toWake.forEach(Waiter::wake);
        handlers.forEach(this::callCloseHandler);
        return first;
    }

    @Override
    public void invokeOnClose(Consumer<? super @Nullable Throwable> handler) {
        Arguments.notNull(handler, "handler");
        lock();
        try {
            if (!closed) {
                closeHandlers = closeHandlers.isEmpty() ? new ArrayList<>() : closeHandlers;
                closeHandlers.add(handler);
                return;
            }
        } finally {
            unlock();
        }
        callCloseHandler(handler);
    }

    @Override
    public <X extends Exception> void awaitClose(Action<X> cleanup) throws X {
        Arguments.notNull(cleanup, "cleanup");
        try {
            whenClosed().join();
        } finally {
            cleanup.run();
        }
    }

    /** One job for all who wait for the closing, so that a wait that is cancelled leaves no handler behind. */
    private Job whenClosed() {
        var fresh = CompletableJob.create();
        lock();
        Job earlier = whenClosed;
        whenClosed = earlier != null ? earlier : fresh;
        unlock();
        if (earlier != null) {
            return earlier;
        }
        invokeOnClose(_ -> fresh.complete());
        return fresh;
    }

    @Override
    public void invokeOnDrained(Runnable action) {
        whenDrained().invokeOnCompletion(_ -> action.run());
    }

    private void noteIfDrained(Transfer<T> receive) {
        if (receive.outcome == Outcome.CLOSED) {
            whenDrained().complete();
        }
    }

    private CompletableJob whenDrained() {
        lock();
        try {
            if (whenDrained == null) {
                whenDrained = CompletableJob.create();
            }
            return whenDrained;
        } finally {
            unlock();
        }
    }

    private void callCloseHandler(Consumer<? super @Nullable Throwable> handler) {
        Failures.guarded(() -> handler.accept(cause));
    }

    @Override
    public boolean isClosedForSend() {
        return closed;
    }

    @Override
    public boolean isClosedForReceive() {
        lock();
        boolean drained = closed && buffer.isEmpty() && !hasWaitingSender();
        unlock();
        return drained;
    }

    @Override
    public boolean isEmpty() {
        lock();
        boolean empty = !closed && buffer.isEmpty() && !hasWaitingSender();
        unlock();
        return empty;
    }

    /** True from the start of a cancellation, which reaches the producers before it closes the channel. */
    boolean isCancelled() {
        lock();
        boolean begun = cancelled;
        unlock();
        return begun;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // it came from here
    public void giveUp(@Nullable Object element) {
        undelivered((T) element);
    }

    @Override
    public long acceptedCount() {
        lock();
        long count = accepted;
        unlock();
        return count;
    }

    @Override
    public void endWith(JobNode producer) {
        ChannelCoroutines.startProducer(producer, this);
    }

    void addProducer(Job producer) {
        lock();
        try {
            if (!cancelled) {
                producers = producers.isEmpty() ? new ArrayList<>() : producers;
                producers.add(producer);
                return;
            }
        } finally {
            unlock();
        }
        producer.cancel();
    }

    void startOnFirstUse(Job actor) {
        lazyActor = actor;
    }

    void startLazyActor() {
        Job actor = lazyActor;
        if (actor != null) {
            actor.start();
            lazyActor = null;
        }
    }

    String describe(Transfer<T> waiting) {
        return (waiting.sends ? "room in " : "an element of ") + this;
    }

    @Override
    public String toString() {
        String kind =
                capacity == 0 ? "rendezvous" : capacity == Integer.MAX_VALUE ? "unlimited" : "capacity " + capacity;
        return "Channel#" + rank + " (" + kind + (overflow == Overflow.SUSPEND ? "" : ", " + overflow)
                + (closed ? ", closed)" : ")");
    }

    private final class Wait extends Waiter {
        private final Transfer<T> transfer;

        Wait(@Nullable CoroutineRunner runner, Transfer<T> transfer) {
            super(runner);
            this.transfer = transfer;
        }

        @Override
        protected void withdraw() {
            QueueChannel.this.withdraw(transfer);
        }

        @Override
        protected String describe() {
            return QueueChannel.this.describe(transfer);
        }
    }

    private final class Elements implements Iterator<T> {
        /** Whether {@code hasNext} has taken an element that {@code next} has not yet handed out. */
        private boolean holding;

        private @Nullable T held;

        @Override
        public boolean hasNext() {
            if (holding) {
                return true;
            }
            CoroutineRunner runner = CoroutineRunner.checkActive();
            Transfer<T> receive;
            lock();
            try {
                if (!buffer.isEmpty() && senders.isEmpty()) {
                    return hold(buffer.remove());
                }
                receive = new Transfer<T>(false, null);
                attemptOrQueue(runner, receive);
            } finally {
                unlock();
            }
            awaitIfQueued(receive);
            if (receive.outcome == Outcome.CLOSED && cause == null) {
                noteIfDrained(receive);
                return false;
            }
            return hold(finishReceive(receive));
        }

        private boolean hold(T element) {
            held = element;
            holding = true;
            return true;
        }

        @Override
        @SuppressWarnings("NullAway") // it is null only if T allows that
        public T next() {
            if (!hasNext()) {
                throw new NoSuchElementException("The channel is closed and drained. Ask hasNext first");
            }
            T element = held;
            held = null;
            holding = false;
            return element;
        }
    }
}
