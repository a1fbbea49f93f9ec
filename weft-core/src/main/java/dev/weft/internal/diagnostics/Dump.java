package dev.weft.internal.diagnostics;

import dev.weft.Dispatcher;
import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The text and the deadlocks of some job trees. */
public final class Dump {
    /** Deeper jobs are not indented further, or the text of a chain would grow with the square of its length. */
    private static final int MAX_INDENT = 32;

    private record Line(JobNode job, int depth) {}

    private final String text;
    private final List<List<Job>> deadlocks;

    public Dump(List<? extends Job> roots) {
        Map<JobNode, List<Job>> tree = collect(roots);
        deadlocks = Deadlocks.reachableFrom(tree.keySet());
        var out = new StringBuilder();
        var pending = new ArrayDeque<Line>();
        outermost(tree).forEach(root -> pending.add(new Line(root, 0)));
        for (Line line = pending.poll(); line != null; line = pending.poll()) {
            write(line, out);
            for (Job child : tree.getOrDefault(line.job, List.of()).reversed()) {
                pending.push(new Line((JobNode) child, line.depth + 1));
            }
        }
        deadlocks.forEach(cycle -> writeDeadlock(cycle, out));
        text = out.isEmpty() ? "No coroutines" : out.toString().stripTrailing();
    }

    /** Every job under the roots, with its children. */
    private static Map<JobNode, List<Job>> collect(List<? extends Job> roots) {
        Map<JobNode, List<Job>> tree = new LinkedHashMap<>();
        var pending = new ArrayDeque<Job>(roots);
        while (pending.poll() instanceof JobNode job) {
            if (!tree.containsKey(job)) {
                List<Job> children = job.children();
                tree.put(job, children);
                pending.addAll(children);
            }
        }
        return tree;
    }

    private static Set<JobNode> outermost(Map<JobNode, List<Job>> tree) {
        Set<JobNode> roots = new LinkedHashSet<>(tree.keySet());
        tree.values().forEach(children -> children.forEach(roots::remove));
        return roots;
    }

    private static void write(Line line, StringBuilder out) {
        String indent = "  ".repeat(Math.min(line.depth, MAX_INDENT));
        out.append(indent);
        if (line.depth > MAX_INDENT) {
            out.append("[depth ").append(line.depth).append("] ");
        }
        out.append(line.job);
        Dispatcher dispatcher = line.job.context().get(Dispatcher.KEY);
        if (dispatcher != null) {
            out.append(" on ").append(dispatcher);
        }
        Activity activity = Activity.of(line.job);
        out.append(", ").append(activity.summary());
        if (line.job.isCancelled()) {
            out.append(", stopped because ").append(line.job.reason());
        }
        out.append('\n');
        for (StackTraceElement frame : activity.stack()) {
            out.append(indent).append("    at ").append(frame).append('\n');
        }
    }

    private static void writeDeadlock(List<Job> cycle, StringBuilder out) {
        out.append("Deadlock: ");
        for (Job job : cycle) {
            out.append(label(job)).append(" -> ");
        }
        out.append(label(cycle.getFirst())).append('\n');
    }

    private static String label(Job job) {
        return ((JobNode) job).label();
    }

    public List<List<Job>> deadlocks() {
        return deadlocks;
    }

    @Override
    public String toString() {
        return text;
    }
}
