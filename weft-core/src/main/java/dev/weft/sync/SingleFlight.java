package dev.weft.sync;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.annotation.Waits;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Lets callers that want the same key at the same time share one load. Nothing is cached: a caller that comes after the
 * load has ended starts a new one. Any thread may use it.
 *
 * {@snippet :
 * SingleFlight<URI, Page> pages = SingleFlight.create(scope);
 * Page page = pages.get(uri, () -> download(uri));
 * }
 *
 * <p>A load is a coroutine of the scope, so it has no caller's deadline, user or trace. Its failure goes to its callers
 * and never fails the scope. If they have all left, it goes to the scope's exception handler.
 *
 * @param <K> the keys, compared with {@code equals}
 * @param <V> the results
 */
public final class SingleFlight<K, V extends @Nullable Object> {
    private final CoroutineScope scope;

    /** The loads that a caller can join. Its monitor also guards their counts. */
    private final Map<K, Flight<V>> flights = new HashMap<>();

    private static final class Flight<V extends @Nullable Object> {
        final SharedLoad<V> load = new SharedLoad<>();
        int callers;
    }

    private SingleFlight(CoroutineScope scope) {
        this.scope = scope;
    }

    /** Makes one whose loads run in this scope. It keeps the scope open only while a load runs. */
    public static <K, V extends @Nullable Object> SingleFlight<K, V> create(CoroutineScope scope) {
        return new SingleFlight<K, V>(notNull(scope, "scope"));
    }

    /**
     * Waits for the load of this key, and starts this one if there is none. It returns or throws as
     * {@link dev.weft.Deferred#await} does.
     *
     * <p>A cancelled caller only leaves. When the last has left, the load is cancelled, and the next caller starts a new
     * one without waiting for the cleanup of the old.
     *
     * @throws java.util.concurrent.CancellationException if the scope has ended
     */
    @Waits
    public V get(K key, Callable<V> load) {
        notNull(key, "key");
        notNull(load, "load");
        Coroutines.ensureActive();
        Flight<V> flight;
        boolean first;
        synchronized (flights) {
            flight = flights.computeIfAbsent(key, _ -> new Flight<V>());
            first = flight.callers++ == 0;
        }
        try {
            if (first) {
                flight.load.start(scope, load, () -> forget(key, flight));
            }
            return flight.load.await();
        } finally {
            leave(key, flight);
        }
    }

    private void leave(K key, Flight<V> flight) {
        synchronized (flights) {
            if (--flight.callers > 0) {
                return;
            }
            forget(key, flight);
        }
        flight.load.abandon();
    }

    private void forget(K key, Flight<V> flight) {
        synchronized (flights) {
            flights.remove(key, flight);
        }
    }
}
