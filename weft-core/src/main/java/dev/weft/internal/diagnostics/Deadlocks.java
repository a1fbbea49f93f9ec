package dev.weft.internal.diagnostics;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.JobView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds cycles of waits among jobs that may be running, in time linear in the number of waits. */
final class Deadlocks {
    /**
     * What keeps a job from going on. Children count only once its body is done: until then it could cancel them, as a
     * race does its losers.
     *
     * @param waiter the wait, which any one of the jobs can end; {@code null} if all of them must complete
     */
    private record Need(List<? extends Job> jobs, JobView.@Nullable Wait waiter) {
        static Need of(JobNode job) {
            var view = new JobView(job);
            if (view.inner() instanceof JobNode inner) {
                return new Need(List.of(inner), null);
            }
            if (view.isBodyDone()) {
                return new Need(job.children(), null);
            }
            JobView.Wait wait = view.currentWait();
            return wait == null || job.isCancelled() ? new Need(List.of(), null) : new Need(wait.awaitedJobs(), wait);
        }
    }

    private static final class Node {
        final JobNode job;
        final Need need;
        final List<Node> awaited = new ArrayList<>();
        final List<Node> awaitedBy = new ArrayList<>();

        /** How many of the awaited must yet be found able to go on, for this one to be. */
        int missing;

        Node(JobNode job) {
            this.job = job;
            this.need = Need.of(job);
        }

        /** Looks again, after every node has been looked at once: what holds both times held all at one moment. */
        int countMissing() {
            Need now = Need.of(job);
            if (need.waiter != null) {
                return need.equals(now) ? Math.min(1, awaited.size()) : 0;
            }
            return now.waiter == null && !now.jobs.isEmpty() ? awaited.size() : 0;
        }
    }

    private Deadlocks() {}

    static List<List<Job>> reachableFrom(Collection<JobNode> jobs) {
        List<Node> stuck = keepStuck(graphOf(jobs));
        Set<Node> visited = new HashSet<>();
        List<Node> finished = new ArrayList<>();
        stuck.forEach(node -> finished.addAll(postorder(node, each -> each.awaited, visited)));
        visited.clear();
        List<List<Job>> cycles = new ArrayList<>();
        for (Node node : finished.reversed()) { // Kosaraju's strongly connected components
            List<Node> component = postorder(node, each -> each.awaitedBy, visited);
            if (component.size() > 1 || (component.size() == 1 && node.awaited.contains(node))) {
                cycles.add(inOrderOfWaits(component));
            }
        }
        cycles.sort(Comparator.comparingLong(cycle -> cycle.getFirst().id()));
        return List.copyOf(cycles);
    }

    private static Collection<Node> graphOf(Collection<JobNode> jobs) {
        Map<Job, Node> nodes = new LinkedHashMap<>();
        var pending = new ArrayDeque<Node>();
        Function<Job, Node> discover = job -> {
            var node = new Node((JobNode) job);
            pending.add(node);
            return node;
        };
        jobs.forEach(job -> nodes.computeIfAbsent(job, discover));
        for (Node node = pending.poll(); node != null; node = pending.poll()) {
            for (Job job : node.need.jobs) {
                Node other = nodes.computeIfAbsent(job, discover);
                node.awaited.add(other);
                other.awaitedBy.add(node);
            }
        }
        return nodes.values();
    }

    /** Drops the nodes that can go on, then those that waited only for them, and so on. */
    private static List<Node> keepStuck(Collection<Node> nodes) {
        nodes.forEach(node -> node.missing = node.countMissing());
        var free = new ArrayDeque<>(
                nodes.stream().filter(node -> node.missing == 0).toList());
        for (Node node = free.poll(); node != null; node = free.poll()) {
            for (Node waiting : node.awaitedBy) {
                if (--waiting.missing == 0) {
                    free.add(waiting);
                }
            }
        }
        return nodes.stream().filter(node -> node.missing > 0).toList();
    }

    private static List<Job> inOrderOfWaits(List<Node> component) {
        Set<Node> members = new HashSet<>(component);
        Node first = component.stream()
                .min(Comparator.comparingLong(node -> node.job.id()))
                .orElseThrow();
        return postorder(
                        first,
                        node -> node.awaited.stream().filter(members::contains).toList(),
                        new HashSet<>())
                .reversed()
                .stream()
                .<Job>map(node -> node.job)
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
