package dev.weft;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.diagnostics.Dump;
import dev.weft.internal.util.Arguments;
import java.util.Arrays;
import java.util.List;

/**
 * A picture of some jobs and of everything under them, for finding out why a program hangs.
 *
 * <p>Any thread may take one at any time. The coroutines are not stopped for it, so each job is shown as it was at a
 * slightly different moment. A dump does not change once it is taken.
 *
 * <p>A cycle is a deadlock even if a timeout is going to cancel it. A wait that any of several jobs could end, such as
 * {@code race}, {@code awaitAll} or one for a semaphore, counts only once all of them are stuck. A lock of Weft's that
 * was taken outside any scope is in no cycle. Nor is a semaphore that serves as a signal: one created with acquired
 * permits, or ever released by a caller that held none.
 */
public final class CoroutineDump {
    private final Dump dump;

    private CoroutineDump(Dump dump) {
        this.dump = dump;
    }

    /** Dumps the jobs and their descendants. Each is shown once, even if one of the jobs is under another. */
    public static CoroutineDump of(Job... jobs) {
        return new CoroutineDump(Dump.of(Arguments.copyOf(Arrays.asList(notNull(jobs, "jobs")), "jobs")));
    }

    /**
     * Dumps the scope's job and its descendants.
     *
     * @throws IllegalStateException for the global scope, which has no job
     */
    public static CoroutineDump of(CoroutineScope scope) {
        return of(notNull(scope, "scope").job());
    }

    /** Dumps every coroutine that has not ended, with the scopes around it. */
    public static CoroutineDump all() {
        return new CoroutineDump(Dump.all());
    }

    /**
     * The cycles of waits that the dumped jobs are in or wait for. Waits for the JDK's reentrant locks count too. At best
     * cancellation, by a timeout for one, ends such a cycle. Each list starts with the job of the lowest id and follows the waits from there; cycles that share a job
     * are one list.
     */
    public List<List<Job>> deadlocks() {
        return dump.deadlocks();
    }

    /**
     * A JSON object with {@code jobs} (their number), {@code deadlocks}, {@code cancelled}, {@code largestGroups} and
     * {@code tree}. The tree is a flat list, parents first. Each entry has {@code depth}, {@code count}, {@code id},
     * {@code name}, {@code state}, {@code dispatcher}, {@code activity}, {@code reason}, {@code youngestMillis},
     * {@code oldestMillis} and {@code stack}. A job lists at most 1,000 groups of children, and {@code unlisted} counts
     * the jobs in the rest.
     */
    public String toJson() {
        return dump.toJson();
    }

    /** The findings and the tree as one HTML page that needs no other file. The tree folds, and can be searched. */
    public String toHtml() {
        return dump.toHtml();
    }

    /**
     * The tree, with each job's name, id, state, dispatcher, wait and stack, and then the deadlocks. A dump of more than 50
     * jobs begins with its findings, folds equal subtrees and shows ages. It is meant for people, and its layout may change.
     */
    @Override
    public String toString() {
        return dump.toString();
    }
}
