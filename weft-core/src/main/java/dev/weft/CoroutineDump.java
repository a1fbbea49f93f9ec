package dev.weft;

import static dev.weft.internal.util.Arguments.notNull;

import dev.weft.internal.diagnostics.Dump;
import dev.weft.internal.kernel.job.Debug;
import dev.weft.internal.util.Arguments;
import java.util.Arrays;
import java.util.List;

/**
 * A picture of some jobs and of everything under them, for finding out why a program hangs.
 *
 * <p>Any thread may take one at any time. The coroutines are not stopped for it, so each job is shown as it was at a
 * slightly different moment. A dump does not change once it is taken.
 */
public final class CoroutineDump {
    private final Dump dump;

    private CoroutineDump(List<? extends Job> roots) {
        this.dump = new Dump(roots);
    }

    /** Dumps the jobs and their descendants. Each is shown once, even if one of the jobs is under another. */
    public static CoroutineDump of(Job... jobs) {
        return new CoroutineDump(Arguments.copyOf(Arrays.asList(notNull(jobs, "jobs")), "jobs"));
    }

    /**
     * Dumps the scope's job and its descendants.
     *
     * @throws IllegalStateException for the global scope, which has no job
     */
    public static CoroutineDump of(CoroutineScope scope) {
        return of(notNull(scope, "scope").job());
    }

    /**
     * Dumps every coroutine that has not ended, with the scopes around it.
     *
     * @throws IllegalStateException unless the JVM was started with {@code -Dweft.debug=true}
     */
    public static CoroutineDump all() {
        return new CoroutineDump(Debug.roots());
    }

    /**
     * The cycles of waits that the dumped jobs are in or wait for. Only cancellation, by a timeout for one, ends such a
     * cycle. Each list starts with the job of the lowest id and follows the waits from there; cycles that share a job
     * are one list.
     */
    public List<List<Job>> deadlocks() {
        return dump.deadlocks();
    }

    /**
     * The tree, with each job's name, id, state, dispatcher, wait and stack, and then the deadlocks. It is meant for
     * people, and its layout may change.
     */
    @Override
    public String toString() {
        return dump.toString();
    }
}
