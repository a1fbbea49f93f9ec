package dev.weft.streams;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.Cancellable;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.WaitQueue;
import dev.weft.streams.internal.CallbackErrors;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Owns things that must be cancelled together, such as the subscriptions of one screen. It is thread-safe, and is never
 * reused: once cancelled, it cancels whatever it is given.
 *
 * <p>Adding and removing take constant time. Subscriptions, jobs, scopes, promises, providers and other managers that end remove themselves,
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

    /**
     * Makes a manager that is cancelled as soon as the scope is cancelled or ends. It does not keep the scope from
     * ending, and cancelling it leaves the scope running. The global scope never ends, so it gives a plain manager.
     */
    public static CancellableManager of(CoroutineScope scope) {
        var manager = new CancellableManager();
        if (!notNull(scope, "scope").equals(CoroutineScope.global())) {
            manager.endWith(scope);
        }
        return manager;
    }

    /** A lazy child ends at the moment that its scope is cancelled, or has nothing else left to wait for. */
    private void endWith(CoroutineScope scope) {
        Job sentinel = scope.launch(new CoroutineName("CancellableManager"), Start.LAZY, () -> {});
        Cancellable link = onCancel(sentinel);
        sentinel.invokeOnCompletion(cause -> {
            link.cancel();
            if (cause == null) {
                endWith(scope); // somebody joined the scope's children, which started it
            } else {
                cancel();
            }
        });
    }

    /** Makes a {@linkplain CoroutineScope#supervised() supervised} scope that is cancelled with this manager. */
    public CoroutineScope newScope() {
        return newScope(CoroutineContext.empty());
    }

    /** As {@link #newScope()}, with a context for the scope's coroutines. */
    public CoroutineScope newScope(CoroutineContext context) {
        CoroutineScope scope = CoroutineScope.supervised(notNull(context, "context"));
        add(scope);
        return scope;
    }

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
        } else if (lifetimeOf(cancellable) instanceof CancellableManager lifetime) {
            child.watch(lifetime.onCancel(() -> remove(cancellable)));
        }
    }

    /** A manager that is cancelled when the cancellable ends, if it has one. */
    private static @Nullable CancellableManager lifetimeOf(Cancellable cancellable) {
        return switch (cancellable) {
            case CancellableManager manager -> manager;
            case CancellableManagerProvider provider -> provider.lifetime;
            case Promise<?> promise -> promise.pending;
            case CallbackSubscriber<?> subscription -> subscription.lifetime();
            default -> null;
        };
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
                bug = CallbackErrors.add(bug, thrown);
            }
        }
        CallbackErrors.throwIfAny(bug);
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

        /** It pairs with {@link #watch}: each side writes its own and reads the other's, so one undoes the watch. */
        private volatile boolean removed;

        Added(Cancellable target) {
            this.target = target;
        }

        void watch(Cancellable undo) {
            watch = undo;
            if (removed) {
                undo.cancel();
            }
        }

        void unwatch() {
            removed = true;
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
