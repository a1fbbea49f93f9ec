package dev.weft.flow.internal.hot;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.ThrowingFunction;
import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.kernel.runner.CoroutineRunner;
import dev.weft.internal.util.StackHeadroom;
import dev.weft.internal.util.WaitQueue;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The variable behind a {@link MutableStateFlow}. Reading takes no lock. A writer compares values first, and takes the
 * lock only to replace the version that it compared with.
 *
 * @param <T> the value
 */
@SuppressWarnings("ReferenceEquality")
public final class StateCell<T extends @Nullable Object> extends BaseState<T> implements MutableStateFlow<T> {
    final SubscriptionCount subscribers = new SubscriptionCount();

    /** Whether each version leads to the next, so that a subscriber can visit them all. */
    final boolean chained;

    private final WakingLock lock = new WakingLock();
    private final WaitQueue<WakingLock.QueuedWaiter> idle = new WaitQueue<>();
    private volatile Version<T> current;

    /**
     * One write, known by its identity.
     *
     * @param <T> the value
     */
    static final class Version<T extends @Nullable Object> {
        final T value;

        /** Set, in a chained cell only, before the next version becomes current. */
        @Nullable
        Version<T> next;

        Version(T value) {
            this.value = value;
        }
    }

    public StateCell(T initial, boolean chained) {
        this.chained = chained;
        current = new Version<T>(initial);
    }

    Version<T> current() {
        return current;
    }

    @Override
    List<StateCell<?>> cells() {
        return List.of(this);
    }

    @Override
    T valueIn(StateSnapshot snapshot) {
        return snapshot.<T>valueOf(this);
    }

    @Override
    public T value() {
        return current.value;
    }

    @Override
    public void setValue(T value) {
        while (!replace(current, value)) {
            Thread.onSpinWait();
        }
    }

    @Override
    public boolean compareAndSet(T expected, T value) {
        for (Version<T> seen = current; Objects.equals(seen.value, expected); seen = current) {
            if (replace(seen, value)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public <X extends Exception> T updateAndGet(ThrowingFunction<? super T, ? extends T, X> change) throws X {
        return modify(change, true);
    }

    @Override
    public <X extends Exception> T getAndUpdate(ThrowingFunction<? super T, ? extends T, X> change) throws X {
        return modify(change, false);
    }

    private <X extends Exception> T modify(ThrowingFunction<? super T, ? extends T, X> change, boolean returnsNew)
            throws X {
        notNull(change, "change");
        while (true) {
            Version<T> seen = current;
            T value = change.apply(seen.value);
            if (replace(seen, value)) {
                return returnsNew ? value : seen.value;
            }
        }
    }

    /** Returns false if another write came first. An equal value counts as written when the version was read. */
    private boolean replace(Version<T> seen, T value) {
        if (Objects.equals(seen.value, value)) {
            return true;
        }
        StackHeadroom.require();
        var next = new Version<T>(value);
        lock.lock();
        try {
            if (current != seen) {
                return false;
            }
            if (chained) {
                seen.next = next;
            }
            current = next;
            lock.claimAll(idle);
            return true;
        } finally {
            lock.unlockAndWake();
        }
    }

    /** Queues the waiter for the next write. Returns false if that has come already. */
    boolean watch(Version<?> seen, WakingLock.QueuedWaiter queued) {
        lock.lock();
        boolean unchanged = current == seen;
        if (unchanged) {
            idle.add(queued);
        }
        lock.unlock();
        return unchanged;
    }

    void unwatch(WakingLock.QueuedWaiter queued) {
        lock.withdraw(idle, queued);
    }

    @Override
    public void emit(T value) {
        CoroutineRunner.checkActive();
        setValue(value);
    }

    @Override
    public boolean tryEmit(T value) {
        setValue(value);
        return true;
    }

    @Override
    public StateFlow<Integer> subscriptionCount() {
        return subscribers.asFlow();
    }

    @Override
    public void resetReplayCache() {
        throw new UnsupportedOperationException(
                "A MutableStateFlow always has a value, so its replay cache cannot be emptied. Use setValue");
    }

    @Override
    public SharedFlow<T> asSharedFlow() {
        return asStateFlow();
    }

    @Override
    public StateFlow<T> asStateFlow() {
        StateCell<T> cell = this;
        return new BaseState<T>() {
            @Override
            List<StateCell<?>> cells() {
                return cell.cells();
            }

            @Override
            T valueIn(StateSnapshot snapshot) {
                return cell.valueIn(snapshot);
            }

            @Override
            public T value() {
                return cell.value();
            }
        };
    }
}
