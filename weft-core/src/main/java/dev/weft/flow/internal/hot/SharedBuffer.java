package dev.weft.flow.internal.hot;

import dev.weft.Action;
import dev.weft.channel.Overflow;
import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.StateFlow;
import dev.weft.flow.internal.Sink;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.RingQueue;
import dev.weft.internal.util.StackHeadroom;
import dev.weft.internal.util.WaitQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The buffer behind a {@link MutableSharedFlow}.
 *
 * <p>Values are numbered, and a subscriber is just the number that it reads next. Each entry counts the subscribers
 * that stand at it, so nobody searches for the slowest: the oldest entry goes when none stands there and it is not
 * needed for replay.
 *
 * <p>With no capacity, the first waiting emitter's value is the only entry, <em>on offer</em> until all have taken it.
 *
 * @param <T> the values
 */
@SuppressWarnings("ReferenceEquality")
public final class SharedBuffer<T extends @Nullable Object> extends HotFlow<T> implements MutableSharedFlow<T> {
    private final int replay;
    private final long capacity;
    private final Overflow overflow;
    private final SubscriptionCount subscribers = new SubscriptionCount();

    // The lock guards all that follows.
    private final WakingLock lock = new WakingLock();
    private final RingQueue<Entry<T>> entries = new RingQueue<>();
    private final WaitQueue<WakingLock.QueuedWaiter> idle = new WaitQueue<>();
    private final WaitQueue<Emitter<T>> emitters = new WaitQueue<>();
    private WakingLock.@Nullable QueuedWaiter offering;

    /** The number of the oldest entry. A subscriber with a lower one has lost values, and stands here. */
    private long oldest;

    /** How many of the newest entries are the replay cache. */
    private int replayed;

    /** How many subscribers have taken every entry. */
    private int caughtUp;

    private static final class Entry<T extends @Nullable Object> {
        final T value;
        int standing;

        Entry(T value, int standing) {
            this.value = value;
            this.standing = standing;
        }
    }

    private static final class Emitter<T extends @Nullable Object> extends WaitQueue.Place<Emitter<T>> {
        final T value;
        final WakingLock.QueuedWaiter queued;

        Emitter(T value, Waiter waiter) {
            this.value = value;
            queued = new WakingLock.QueuedWaiter(waiter);
        }
    }

    public SharedBuffer(int replay, int extraBuffer, Overflow overflow) {
        this.replay = replay;
        this.overflow = overflow;
        capacity = (long) replay + extraBuffer;
        if (capacity == 0 && overflow != Overflow.SUSPEND) {
            throw new IllegalArgumentException(
                    overflow + " needs a buffer to drop from. Make replay or extraBuffer at least 1");
        }
    }

    // ---- Emitting

    @Override
    public boolean tryEmit(T value) {
        StackHeadroom.require();
        lock.lock();
        try {
            return accept(value);
        } finally {
            lock.unlockAndWake();
        }
    }

    @Override
    public void emit(T value) {
        CoroutineRunner runner = CoroutineRunner.checkActive();
        EmitWait wait;
        lock.lock();
        try {
            if (accept(value)) {
                return;
            }
            wait = new EmitWait(runner, value);
            emitters.add(wait.emitter);
            settle();
        } finally {
            lock.unlockAndWake();
        }
        wait.await();
    }

    private final class EmitWait extends Waiter {
        final Emitter<T> emitter;

        EmitWait(@Nullable CoroutineRunner runner, T value) {
            super(runner);
            emitter = new Emitter<T>(value, this);
        }

        @Override
        protected String describe() {
            return "a SharedFlow's slowest subscriber";
        }

        /** The emitter may not get a turn for a while, and those behind it need not wait for that. */
        @Override
        protected void onCancelled() {
            withdraw();
        }

        @Override
        protected void withdraw() {
            lock.lock();
            try {
                emitters.remove(emitter);
                if (offering == emitter.queued) {
                    dropOldest();
                }
                settle();
            } finally {
                lock.unlockAndWake();
            }
        }
    }

    /** Buffers or drops the value. Returns false if its emitter has to wait. */
    private boolean accept(T value) {
        if (!isFull()) {
            append(value);
            settle();
        } else if (overflow == Overflow.DROP_OLDEST) {
            append(value);
            dropOldest();
        } else {
            return overflow == Overflow.DROP_LATEST;
        }
        return true;
    }

    // ---- The entries, under the lock

    private boolean isFull() {
        return entries.size() >= capacity && (entries.isEmpty() ? caughtUp : entries.get(0).standing) > 0;
    }

    private long end() {
        return oldest + entries.size();
    }

    private void append(T value) {
        entries.add(new Entry<T>(value, caughtUp));
        caughtUp = 0;
        if (replayed < replay) {
            replayed++;
        }
        lock.claimAll(idle);
    }

    private void dropOldest() {
        int overtaken = entries.remove().standing;
        stand(++oldest, overtaken);
        if (offering != null) {
            lock.claim(offering);
            offering = null;
        }
    }

    private void stand(long position, int change) {
        if (position == end()) {
            caughtUp += change;
        } else {
            entries.get((int) (position - oldest)).standing += change;
        }
    }

    /** Drops the entries that nobody needs, and lets waiting emitters into the room that this makes. */
    private void settle() {
        while (true) {
            while (entries.size() > replayed && entries.get(0).standing == 0) {
                dropOldest();
            }
            Emitter<T> next = emitters.peek();
            if (next == null || (capacity == 0 ? offering != null : isFull())) {
                return;
            }
            emitters.remove(next);
            if (capacity == 0) {
                offering = next.queued;
                append(next.value);
            } else if (lock.claim(next.queued)) {
                append(next.value);
            }
        }
    }

    // ---- Collecting

    @Override
    void subscribe(Sink<T> sink, Action<?> subscribed) throws Exception {
        var subscriber = new Subscriber(CoroutineRunner.checkActive());
        Runnable leave = evenIfAbandoned(subscriber.runner, () -> {
            subscriber.leave();
            subscribers.add(-1);
        });
        subscriber.join();
        try {
            subscribers.add(1);
            subscribed.run();
            while (true) {
                subscriber.step(sink);
            }
        } finally {
            leave.run();
        }
    }

    private final class Subscriber {
        private final @Nullable CoroutineRunner runner;
        private long position;

        Subscriber(@Nullable CoroutineRunner runner) {
            this.runner = runner;
        }

        void join() {
            lock.lock();
            position = capacity == 0 ? oldest : end() - replayed;
            stand(position, 1);
            lock.unlock();
        }

        void leave() {
            lock.lock();
            try {
                stand(Math.max(position, oldest), -1);
                settle();
            } finally {
                lock.unlockAndWake();
            }
        }

        /** Delivers one value or waits for one, never both, so that no frame holds a value during the wait. */
        void step(Sink<T> sink) throws Exception {
            CoroutineRunner.checkActive(runner);
            Entry<T> entry;
            ValueWait wait = null;
            lock.lock();
            try {
                entry = take();
                if (entry == null) {
                    wait = new ValueWait(runner);
                    idle.add(wait.queued);
                }
            } finally {
                lock.unlockAndWake();
            }
            if (entry != null) {
                CoroutineRunner.checkActive(runner); // the emitter that was just let go may have run
                sink.accept(entry.value);
            } else if (wait != null) {
                wait.await();
            }
        }

        private @Nullable Entry<T> take() {
            while (offering != null && position <= oldest && !confirmOffer(offering)) {
                dropOldest();
                settle();
            }
            position = Math.max(position, oldest);
            if (position == end()) {
                return null;
            }
            Entry<T> entry = entries.get((int) (position - oldest));
            entry.standing--;
            stand(++position, 1);
            settle();
            return entry;
        }

        /** The last taker claims the emitter first, so it gets the value only if the emit succeeds. */
        private boolean confirmOffer(WakingLock.QueuedWaiter emitter) {
            return entries.get(0).standing == 1 ? lock.claim(emitter) : emitter.waiter.isWaiting();
        }
    }

    private final class ValueWait extends Waiter {
        final WakingLock.QueuedWaiter queued = new WakingLock.QueuedWaiter(this);

        ValueWait(@Nullable CoroutineRunner runner) {
            super(runner);
        }

        @Override
        protected String describe() {
            return "a SharedFlow's next value";
        }

        @Override
        protected void withdraw() {
            lock.withdraw(idle, queued);
        }
    }

    // ---- The rest of the interface

    @Override
    public List<T> replayCache() {
        List<T> values = new ArrayList<>();
        lock.lock();
        try {
            for (int i = entries.size() - replayed; i < entries.size(); i++) {
                values.add(entries.get(i).value);
            }
        } finally {
            lock.unlock();
        }
        return Collections.unmodifiableList(values);
    }

    @Override
    public void resetReplayCache() {
        StackHeadroom.require();
        lock.lock();
        try {
            replayed = 0;
            settle();
        } finally {
            lock.unlockAndWake();
        }
    }

    @Override
    public StateFlow<Integer> subscriptionCount() {
        return subscribers.asFlow();
    }

    @Override
    public SharedFlow<T> asSharedFlow() {
        return view(_ -> {});
    }
}
