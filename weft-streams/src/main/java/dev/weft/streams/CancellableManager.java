package dev.weft.streams;

import static dev.weft.internal.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.engine.SpinLock;
import dev.weft.internal.WaitQueue;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Owns things that must be cancelled together, such as the subscriptions of one screen. It is thread-safe, and is never
 * reused: once cancelled, it cancels whatever it is given.
 *
 * <p>Adding and removing take constant time. Subscriptions, jobs, scopes and other managers that end remove themselves,
 * so a manager can live long.
 */
public final class CancellableManager implements Cancellable {
    private final SpinLock lock = new SpinLock();
    private final WaitQueue<Child> children = new WaitQueue<>();
    private @Nullable Map<Cancellable, Child> added;
    private volatile boolean cancelled;

    /** Something that is its own place in one manager's list. */
    abstract static class Child extends WaitQueue.Place<Child> {
        abstract void cancelChild();
    }

    /** Makes an empty manager. */
    public CancellableManager() {}

    /** Takes over the cancellable, or cancels it at once if this manager is cancelled. Adding it twice counts once. */
    public void add(Cancellable cancellable) {
        notNull(cancellable, "cancellable");
        Job job = cancellable instanceof CoroutineScope scope ? scope.job() : cancellable instanceof Job it ? it : null;
        var child = new Added(cancellable);
        boolean tooLate;
        lock.lock();
        try {
            tooLate = cancelled;
            if (!tooLate) {
                added = added == null ? new IdentityHashMap<>(2) : added;
                if (added.putIfAbsent(cancellable, child) != null) {
                    return;
                }
                children.add(child);
            }
        } finally {
            lock.unlock();
        }
        if (tooLate) {
            cancellable.cancel();
        } else if (job != null) {
            child.watch(job.invokeOnCompletion(_ -> remove(cancellable)));
        } else if (cancellable instanceof CancellableManager other) {
            child.watch(other.onCancel(() -> remove(other)));
        }
    }

    /** Lets go of something that was {@linkplain #add added}, without cancelling it. Returns whether it was here. */
    public boolean remove(Cancellable cancellable) {
        notNull(cancellable, "cancellable");
        Child child;
        lock.lock();
        try {
            child = added == null ? null : added.remove(cancellable);
            if (child != null) {
                children.remove(child);
            }
        } finally {
            lock.unlock();
        }
        if (child instanceof Added removed) {
            removed.unwatch();
        }
        return child != null;
    }

    /**
     * Cancels the children, once, in the order in which they were added. One that throws does not spare the others: the
     * first exception is thrown at the end, with the rest suppressed.
     */
    @Override
    public void cancel() {
        lock.lock();
        boolean first = !cancelled;
        cancelled = true;
        added = null;
        lock.unlock();
        Throwable bug = null;
        // From here on nobody else touches the list.
        for (Child child = first ? children.poll() : null; child != null; child = children.poll()) {
            try {
                child.cancelChild();
            } catch (Throwable thrown) {
                bug = Bugs.add(bug, thrown);
            }
        }
        Bugs.throwIfAny(bug);
    }

    /** Whether {@link #cancel} has been called. */
    public boolean isCancelled() {
        return cancelled;
    }

    /** Returns false if the manager is cancelled. */
    boolean link(Child child) {
        lock.lock();
        boolean linked = !cancelled;
        if (linked) {
            children.add(child);
        }
        lock.unlock();
        return linked;
    }

    void unlink(Child child) {
        if (!cancelled) {
            lock.lock();
            if (!cancelled) {
                children.remove(child);
            }
            lock.unlock();
        }
    }

    /** Runs the action when this manager is cancelled, and returns a way to take that back. */
    Cancellable onCancel(Cancellable action) {
        var child = new Added(action);
        if (!link(child)) {
            action.cancel();
        }
        return () -> unlink(child);
    }

    private static final class Added extends Child {
        private final Cancellable target;

        /** Undoes the watch for the target's own end. */
        private volatile @Nullable Cancellable watch;

        Added(Cancellable target) {
            this.target = target;
        }

        void watch(Cancellable undo) {
            watch = undo;
        }

        void unwatch() {
            Cancellable undo = watch;
            if (undo != null) {
                undo.cancel();
            }
        }

        @Override
        void cancelChild() {
            target.cancel();
        }
    }
}
