package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.Dispatchers;
import dev.weft.internal.kernel.job.Failures;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * One piece of work with one outcome, which every subscriber gets, however late. The work starts on {@link #execute},
 * not on subscription, and only {@link #cancel} stops it.
 *
 * @param <T> the result
 */
public abstract class BaseExecutablePublisher<T> implements Publisher<T>, Cancellable {
    private enum State {
        OPEN,
        SETTLED,
        CANCELLED
    }

    private final Executor executor;
    private final Multicast<T> outcome = new Multicast.Remembering<>(null);
    private final CancellableManager manager = new CancellableManager();
    private final AtomicBoolean executed = new AtomicBoolean();

    /** OPEN goes to SETTLED with the first outcome, or to CANCELLED. The winner cancels the manager. */
    private final AtomicReference<State> state = new AtomicReference<>(State.OPEN);

    /** For work that runs on {@link Dispatchers#IO}. */
    protected BaseExecutablePublisher() {
        this(Dispatchers.IO);
    }

    /** For work that runs on this executor. */
    protected BaseExecutablePublisher(Executor executor) {
        this.executor = notNull(executor, "executor");
    }

    /**
     * Does the work, which ends, now or later, in {@link #dispatchSuccess} or {@link #dispatchError}. What it throws
     * becomes the error; if it is too late for that, it is thrown at the executor.
     *
     * @param manager cancelled by {@link #cancel}, or once the outcome has been dispatched
     */
    protected abstract void internalRun(CancellableManager manager) throws Exception;

    /**
     * Hands the work to the executor, unless it has been cancelled. An executor's refusal becomes the error.
     *
     * @throws IllegalStateException if it has been called before
     */
    public final void execute() {
        if (executed.getAndSet(true)) {
            throw new IllegalStateException(
                    "execute() has been called before, and the work runs only once. Make a new publisher to run it again");
        }
        whileOpen(() -> executor.execute(() -> whileOpen(() -> internalRun(manager))));
    }

    private interface Step {
        void run() throws Exception;
    }

    private void whileOpen(Step step) {
        try {
            if (state.get() == State.OPEN) {
                step.run();
            }
        } catch (Throwable thrown) {
            if (thrown instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            if (!settle(() -> outcome.fail(thrown))) {
                throw Failures.unchecked(thrown);
            }
        }
    }

    /**
     * Emits the result and completes. After {@link #cancel} it does nothing.
     *
     * @throws IllegalStateException if there is an outcome already
     */
    protected final void dispatchSuccess(T value) {
        notNull(value, "value");
        if (!settle(() -> outcome.setValue(value)) && state.get() == State.SETTLED) {
            throw new IllegalStateException("The work has succeeded or failed already. Dispatch only one outcome");
        }
    }

    /**
     * Fails. After another outcome or {@link #cancel}, the error goes to the thread's uncaught-exception handler. One
     * that only answers the cancellation, such as an {@link InterruptedException} or a closed socket, is dropped.
     */
    protected final void dispatchError(Throwable failure) {
        notNull(failure, "failure");
        if (settle(() -> outcome.fail(failure))) {
            return;
        }
        if (state.get() == State.SETTLED) {
            Failures.report(null, failure);
        } else {
            UndeliveredErrors.drop(failure);
        }
    }

    private boolean settle(Runnable signal) {
        if (!state.compareAndSet(State.OPEN, State.SETTLED)) {
            return false;
        }
        // A manager runs every step even if one throws, as a subscriber may.
        var steps = new CancellableManager();
        steps.add(signal::run);
        steps.add(outcome::complete);
        steps.add(manager);
        steps.cancel();
        return true;
    }

    /**
     * Keeps the work from starting or from emitting, and cancels its manager. Subscribers get no signal. An outcome
     * that came first stays.
     */
    @Override
    public final void cancel() {
        if (state.compareAndSet(State.OPEN, State.CANCELLED)) {
            manager.cancel();
        }
    }

    @Override
    public final void subscribe(Subscriber<? super T> subscriber) {
        outcome.subscribe(subscriber);
    }
}
