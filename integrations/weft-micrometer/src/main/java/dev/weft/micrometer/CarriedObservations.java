package dev.weft.micrometer;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The observations whose scopes are open. Micrometer's accessor closes exactly one scope when it restores a thread,
 * which would leave another on a bound thread whenever a coroutine waits inside an observation of its own.
 */
final class CarriedObservations implements Carried {
    static final String KEY = ObservationThreadLocalAccessor.KEY;

    /** All registries share one thread-local. */
    private static final ObservationRegistry REGISTRY = ObservationRegistry.create();

    /** Outermost first. */
    private final List<Observation> observations = new ArrayList<>(1);

    private Observation.@Nullable Scope ofThread;

    CarriedObservations() {
        Observation current = REGISTRY.getCurrentObservation();
        if (current != null) {
            observations.add(current);
        }
    }

    @Override
    public void enter() {
        ofThread = REGISTRY.getCurrentObservationScope();
        REGISTRY.setCurrentObservationScope(null);
        observations.forEach(Observation::openScope);
    }

    @Override
    public void leave() {
        observations.clear();
        try {
            Observation.Scope scope = REGISTRY.getCurrentObservationScope();
            for (; scope != null; scope = scope.getPreviousObservationScope()) {
                observations.addFirst(scope.getCurrentObservation());
                scope.close();
            }
        } finally {
            REGISTRY.setCurrentObservationScope(ofThread);
        }
    }
}
