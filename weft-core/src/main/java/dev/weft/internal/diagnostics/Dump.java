package dev.weft.internal.diagnostics;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Roots;
import dev.weft.internal.kernel.runner.JobView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A picture of some job trees, from which the text, the JSON and the page are written. Equal subtrees are folded while
 * they are read, so its size depends on how many kinds of job there are, and not on how many jobs.
 */
public final class Dump {
    /** Up to so many jobs are listed one by one. */
    private static final int SMALL = 50;

    private static final int LARGEST_GROUPS = 5;

    /** A job whose children are being read. */
    private static final class Visit {
        final Group job;
        final Iterator<Job> children;
        final Groups read;
        final boolean isCancelled;
        long jobs = 1;

        Visit(Group job, List<Job> children, boolean isCancelled, boolean folds) {
            this.job = job;
            this.children = children.iterator();
            this.read = new Groups(folds);
            this.isCancelled = isCancelled;
        }
    }

    /** A group, and its place in the tree. */
    record Line(Group group, int depth) {}

    private final List<List<Job>> deadlocks;
    private final List<List<Group>> deadlocked;
    private final boolean small;
    private final Groups roots;
    private final Groups cancelled = new Groups(true);
    private final Groups bodies = new Groups(true);
    private long jobs;

    /** Each job is shown once, even if it is under another of these. */
    public static Dump of(List<? extends Job> jobs) {
        Set<JobNode> given = new LinkedHashSet<>();
        jobs.forEach(job -> given.add((JobNode) job));
        return new Dump(given.stream()
                .filter(job -> job.isCompleted() || !hasAncestorIn(given, job))
                .toList());
    }

    /** Every coroutine that has not ended, with the scopes around it. The oldest come first. */
    public static Dump all() {
        return new Dump(Roots.all().stream()
                .filter(root -> anyUnder(List.of(root), job -> new JobView(job).hasBody()))
                .sorted(Comparator.comparingInt(JobNode::birth))
                .toList());
    }

    private Dump(List<JobNode> outermost) {
        var search = new Deadlocks();
        anyUnder(outermost, job -> {
            search.note(job);
            jobs++;
            return false;
        });
        deadlocks = search.find();
        small = jobs <= SMALL;
        roots = new Groups(!small);
        jobs = 0;
        var activities = new Activity.Reader();
        deadlocked = deadlocks.stream()
                .map(cycle -> cycle.stream()
                        .map(job -> new Group((JobNode) job, activities))
                        .toList())
                .toList();
        outermost.forEach(root -> read(root, activities));
    }

    private static boolean hasAncestorIn(Set<JobNode> jobs, JobNode job) {
        JobNode above = job.parent();
        while (above != null && !jobs.contains(above)) {
            above = above.parent();
        }
        return above != null;
    }

    /** Goes through the jobs and their descendants, until one passes the test. */
    static boolean anyUnder(List<JobNode> outermost, Predicate<JobNode> test) {
        var pending = new ArrayDeque<Job>(outermost);
        while (pending.poll() instanceof JobNode job) {
            if (test.test(job)) {
                return true;
            }
            pending.addAll(job.children());
        }
        return false;
    }

    private void read(JobNode root, Activity.Reader activities) {
        var path = new ArrayDeque<Visit>();
        path.push(enter(root, false, activities));
        while (path.peek() instanceof Visit visit) {
            if (visit.children.hasNext()) {
                path.push(enter((JobNode) visit.children.next(), visit.isCancelled, activities));
                continue;
            }
            path.pop();
            visit.job.children = visit.read.list();
            visit.job.unlisted = visit.read.unlisted();
            Visit parent = path.peek();
            (parent == null ? roots : parent.read)
                    .add(visit.job, Shape.mix(visit.job.shapeOfWork(), visit.read.shape()), visit.jobs);
            if (parent != null) {
                parent.jobs += visit.jobs;
            }
        }
    }

    /** A job under a cancelled one may be shielded from that. It still keeps the other from ending. */
    private Visit enter(JobNode job, boolean isUnderCancelled, Activity.Reader activities) {
        var group = new Group(job, activities);
        boolean isCancelled = isUnderCancelled || group.reason != null;
        jobs++;
        if (new JobView(job).isInnermostBody()) {
            bodies.add(new Group(group), group.shapeOfWork(), 1);
            if (isCancelled) {
                cancelled.add(new Group(group), group.shapeOfWork(), 1);
            }
        }
        return new Visit(group, job.children(), isCancelled, !small);
    }

    public List<List<Job>> deadlocks() {
        return deadlocks;
    }

    /** The jobs of each deadlock. */
    List<List<Group>> deadlocked() {
        return deadlocked;
    }

    /** The bodies that keep a cancelled job from ending. */
    List<Group> cancelled() {
        return cancelled.largestFirst();
    }

    /** The bodies of which most are alike, wherever they are in the tree. */
    List<Group> largest() {
        return bodies.largestFirst().stream()
                .filter(group -> group.count > 1)
                .limit(LARGEST_GROUPS)
                .toList();
    }

    /** The tree, parents first. */
    List<Line> lines() {
        List<Line> lines = new ArrayList<>();
        var pending = new ArrayDeque<Line>();
        roots.list().forEach(root -> pending.add(new Line(root, 0)));
        while (pending.poll() instanceof Line line) {
            lines.add(line);
            line.group.children.reversed().forEach(child -> pending.push(new Line(child, line.depth + 1)));
        }
        return lines;
    }

    long jobs() {
        return jobs;
    }

    /** How many jobs are in trees that are not listed. */
    long unlisted() {
        return roots.unlisted();
    }

    public String toJson() {
        return JsonForm.of(this);
    }

    public String toHtml() {
        return HtmlForm.of(this);
    }

    @Override
    public String toString() {
        return small ? TextForm.plain(this) : TextForm.report(this);
    }
}
