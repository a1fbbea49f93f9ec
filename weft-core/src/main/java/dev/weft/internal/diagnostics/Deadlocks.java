package dev.weft.internal.diagnostics;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds cycles of waits among jobs that may be running, in time linear in the number of waits. Every cycle passes through
 * a job or a lock that something waits for. So the search begins with those, and keeps nothing of the other waiters.
 */
final class Deadlocks {
    /**
     * A thread does not show whether it has left a JDK lock and come back to it. So a cycle through one must be seen this
     * many times more.
     */
    private static final int LOOKS_AT_JDK_LOCKS = 8;

    private final JdkLocks jdkLocks = new JdkLocks();
    private final Map<Object, Node> nodes = new LinkedHashMap<>();
    private final Queue<Node> unexplored = new ArrayDeque<>();

    private static final class Node {
        /** A job or a lock. */
        final Object subject;

        final Need need;
        final List<Node> awaited = new ArrayList<>(1);
        final List<Node> awaitedBy = new ArrayList<>(1);

        /** How many of the awaited must yet be found able to go on, for this one to be. */
        int missing;

        Node(Object subject, Need need) {
            this.subject = subject;
            this.need = need;
        }
    }

    /** Makes what the job waits for part of the search. */
    void note(JobNode job) {
        if (new JobView(job).isInnermostBody()) {
            Need.of(job, jdkLocks).targets().forEach(this::nodeOf);
        }
    }

    List<List<Job>> find() {
        while (unexplored.poll() instanceof Node node) {
            link(node);
        }
        List<Node> stuck = keepStuck();
        Set<Node> visited = new HashSet<>();
        List<Node> finished = new ArrayList<>();
        stuck.forEach(node -> finished.addAll(postorder(node, each -> each.awaited, visited)));
        visited.clear();
        List<List<Job>> cycles = new ArrayList<>();
        for (Node node : finished.reversed()) { // Kosaraju's strongly connected components
            List<Node> component = postorder(node, each -> each.awaitedBy, visited);
            if ((component.size() > 1 || (component.size() == 1 && node.awaited.contains(node))) && lasts(component)) {
                cycles.add(inOrderOfWaits(component));
            }
        }
        cycles.sort(Comparator.comparingLong(cycle -> cycle.getFirst().id()));
        return List.copyOf(cycles);
    }

    /** Returns null for a job that needs nothing, as most do. A lock is always kept, so that it is asked only once. */
    private @Nullable Node nodeOf(Object subject) {
        Node node = nodes.get(subject);
        if (node == null) {
            Need need = Need.of(subject, jdkLocks);
            if (subject instanceof Job && need.targets().isEmpty()) {
                return null;
            }
            node = new Node(subject, need);
            nodes.put(subject, node);
            unexplored.add(node);
        }
        return node;
    }

    private void link(Node node) {
        for (Object target : node.need.targets()) {
            if (nodeOf(target) instanceof Node other) {
                node.awaited.add(other);
            } else if (node.need.waiter() != null) {
                node.awaited.clear(); // that one can end the wait
                return;
            }
        }
        node.awaited.forEach(other -> other.awaitedBy.add(node));
    }

    /** Looks again, after every node has been looked at once: what holds both times held all at one moment. */
    private int countMissing(Node node) {
        if (node.awaited.isEmpty()) {
            return 0;
        }
        Need now = Need.of(node.subject, jdkLocks);
        if (node.need.waiter() != null) {
            return node.need.equals(now) ? 1 : 0;
        }
        return now.waiter() == null && !now.targets().isEmpty() ? node.awaited.size() : 0;
    }

    private boolean lasts(List<Node> cycle) {
        int looks = cycle.stream().anyMatch(node -> node.subject instanceof JdkLocks.Lock) ? LOOKS_AT_JDK_LOCKS : 0;
        return IntStream.range(0, looks).allMatch(_ -> cycle.stream().allMatch(node -> countMissing(node) > 0));
    }

    /** Drops the nodes that can go on, then those that waited only for them, and so on. */
    private List<Node> keepStuck() {
        nodes.values().forEach(node -> node.missing = countMissing(node));
        var free = new ArrayDeque<>(
                nodes.values().stream().filter(node -> node.missing == 0).toList());
        for (Node node = free.poll(); node != null; node = free.poll()) {
            for (Node waiting : node.awaitedBy) {
                if (--waiting.missing == 0) {
                    free.add(waiting);
                }
            }
        }
        return nodes.values().stream().filter(node -> node.missing > 0).toList();
    }

    private static List<Job> inOrderOfWaits(List<Node> component) {
        Set<Node> members = new HashSet<>(component);
        Node first = component.stream()
                .filter(node -> node.subject instanceof Job)
                .min(Comparator.comparingLong(node -> ((Job) node.subject).id()))
                .orElseThrow();
        return postorder(
                        first,
                        node -> node.awaited.stream().filter(members::contains).toList(),
                        new HashSet<>())
                .reversed()
                .stream()
                .filter(node -> node.subject instanceof Job)
                .map(node -> (Job) node.subject)
                .toList();
    }

    /** The stuck nodes that are newly reached from the start, each after those that it leads to. */
    private static List<Node> postorder(Node start, Function<Node, List<Node>> edges, Set<Node> visited) {
        record Step(Node node, boolean leaving) {}
        List<Node> order = new ArrayList<>();
        var steps = new ArrayDeque<Step>();
        for (Step step = new Step(start, false); step != null; step = steps.poll()) {
            if (step.leaving) {
                order.add(step.node);
            } else if (step.node.missing > 0 && visited.add(step.node)) {
                steps.push(new Step(step.node, true));
                edges.apply(step.node).forEach(next -> steps.push(new Step(next, false)));
            }
        }
        return order;
    }
}
