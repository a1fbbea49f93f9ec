package dev.weft.viewmodel;

import dev.weft.flow.MutableStateFlow;
import dev.weft.flow.StateFlow;
import dev.weft.internal.util.HasInputs;
import dev.weft.streams.CancellableManager;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The place of a property or a loader in the graph of bindings. Whoever changes one updates its followers on the spot.
 *
 * <p>A node updates its own inputs before itself. So a property that depends on another along two paths never takes a
 * value that is computed from one path's new state and the other's old state.
 */
final class StateNode {
    private static final Map<Object, WeakReference<StateNode>> BY_VARIABLE =
            Collections.synchronizedMap(new WeakHashMap<>());

    /**
     * What a state is computed from.
     *
     * @param others the variables that have no node, and so tell nobody of a change but their collectors
     */
    record Inputs(List<StateNode> nodes, List<StateFlow<?>> others) {}

    /** One binding. It is known by its identity. */
    private final class Edge {
        final List<StateNode> inputs;
        final CancellableManager binding;
        final Runnable update;

        Edge(List<StateNode> inputs, CancellableManager binding, Runnable update) {
            this.inputs = inputs;
            this.binding = binding;
            this.update = update;
        }

        void updateAfterInputs(Set<Edge> visited) {
            if (binding.isCancelled() || !visited.add(this)) {
                return;
            }
            for (StateNode input : inputs) {
                if (input.incoming.get() instanceof Edge edge) {
                    edge.updateAfterInputs(visited);
                }
            }
            update.run();
        }

        void remove() {
            inputs.forEach(input -> input.outgoing.remove(this));
            incoming.compareAndSet(this, null);
        }
    }

    private final AtomicReference<@Nullable Edge> incoming = new AtomicReference<>();
    private final Set<Edge> outgoing = Collections.synchronizedSet(new LinkedHashSet<>());

    static Inputs inputsOf(StateFlow<?> state) {
        var inputs = new Inputs(new ArrayList<>(), new ArrayList<>());
        for (Object variable : ((HasInputs) state).inputs()) {
            WeakReference<StateNode> known = BY_VARIABLE.get(variable);
            if (known != null && known.get() instanceof StateNode node) {
                inputs.nodes().add(node);
            } else {
                inputs.others().add((StateFlow<?>) variable);
            }
        }
        return inputs;
    }

    /** Promises that each write to the variable is followed by {@link #updateFollowers}. */
    void standFor(MutableStateFlow<?> variable) {
        BY_VARIABLE.put(variable, new WeakReference<>(this));
    }

    /**
     * Runs the update whenever an input may have changed, until the binding is cancelled. The update may run on several
     * threads at once, must do nothing if nothing has changed, and must not throw.
     */
    void follow(List<StateNode> inputs, CancellableManager binding, Runnable update) {
        var edge = new Edge(inputs, binding, update);
        incoming.updateAndGet(other -> binding.isCancelled() ? other : edge);
        inputs.forEach(input -> input.outgoing.add(edge));
        binding.add(edge::remove);
    }

    void update() {
        if (incoming.get() instanceof Edge edge) {
            edge.updateAfterInputs(new HashSet<>());
        }
    }

    void updateFollowers() {
        if (!outgoing.isEmpty()) {
            for (Edge edge : outgoing.toArray(new Edge[0])) {
                edge.updateAfterInputs(new HashSet<>());
            }
        }
    }
}
