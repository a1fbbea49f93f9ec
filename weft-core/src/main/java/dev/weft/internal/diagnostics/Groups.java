package dev.weft.internal.diagnostics;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Folds equal jobs as they come, and keeps a bounded number of groups. */
final class Groups {
    /** Past this many groups, names no longer tell jobs apart. Each job may have a name of its own. */
    private static final int MAX_BY_NAME = 100;

    private static final int MAX_GROUPS = 1_000;

    private final Map<Long, Group> byShape = new LinkedHashMap<>(2);
    private final boolean folds;
    private long unlisted;

    /** The sum of the shapes of all that was added, so that their order does not matter. */
    private long shape;

    Groups(boolean folds) {
        this.folds = folds;
    }

    /**
     * @param nameless the shape of the job, and of what is under it, apart from its own name
     * @param jobs how many jobs that is
     */
    void add(Group job, long nameless, long jobs) {
        long named = folds ? Shape.mix(nameless, Shape.ofWords(job.name)) : job.id;
        long key = byShape.size() < MAX_BY_NAME || byShape.containsKey(named) || !folds ? named : nameless;
        shape += Shape.mix(key, 0);
        if (byShape.get(key) instanceof Group equal) {
            equal.add(job);
        } else if (byShape.size() < MAX_GROUPS) {
            byShape.put(key, job);
        } else {
            unlisted += jobs;
        }
    }

    long shape() {
        return shape;
    }

    long unlisted() {
        return unlisted;
    }

    /** In the order of their first jobs. */
    List<Group> list() {
        return List.copyOf(byShape.values());
    }

    List<Group> largestFirst() {
        return byShape.values().stream()
                .sorted(Comparator.<Group>comparingLong(group -> group.count).reversed())
                .toList();
    }
}
