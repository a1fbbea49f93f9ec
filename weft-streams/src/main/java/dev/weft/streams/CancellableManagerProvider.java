package dev.weft.streams;

import dev.weft.Cancellable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Hands out one live manager at a time, for work that each new request replaces. It is thread-safe. */
public final class CancellableManagerProvider implements Cancellable {
    /** The manager handed out last; {@code null} once the provider is cancelled. */
    private final AtomicReference<@Nullable CancellableManager> latest =
            new AtomicReference<>(new CancellableManager());

    /** Cancelled with the provider, so that a manager that owns the provider can let go of it. */
    final CancellableManager lifetime = new CancellableManager();

    /** Makes a provider that has handed out nothing yet. */
    public CancellableManagerProvider() {}

    /** Cancels the manager handed out last, and returns a new one: a cancelled one, if the provider is cancelled. */
    public CancellableManager cancelPreviousAndCreate() {
        var next = new CancellableManager();
        CancellableManager previous = latest.getAndUpdate(current -> current == null ? null : next);
        (previous != null ? previous : next).cancel();
        return next;
    }

    /** Cancels the manager handed out last, and all that are handed out from now on. */
    @Override
    public void cancel() {
        CancellableManager previous = latest.getAndSet(null);
        lifetime.cancel();
        if (previous != null) {
            previous.cancel();
        }
    }
}
