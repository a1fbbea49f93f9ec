package dev.weft.internal.kernel.job;

import dev.weft.CoroutineName;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Says which coroutines still run under a job. It calls no user code, so the timer thread may use it. */
@SuppressWarnings("ReferenceEquality")
public final class RunningChildren {
    private static final int MAX_NAMES = 10;

    private RunningChildren() {}

    /** Their names, outermost first; empty if none has a name other than the job's. */
    public static String describe(JobNode root) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        int others = 0;
        var pending = new ArrayDeque<JobNode>();
        for (JobNode job = root; job != null; job = pending.poll()) {
            if (!job.is(JobNode.BODY_DONE | JobNode.BODILESS) && job.is(JobNode.STARTED)) {
                CoroutineName name = job.context().name();
                boolean isCoroutine = !job.is(JobNode.SCOPED);
                if (name != null
                        && name != root.context().name()
                        && (isCoroutine
                                || (job.parent() instanceof JobNode caller
                                        && caller.context().name() != name))
                        && (counts.size() < MAX_NAMES || counts.containsKey(name.name()))) {
                    counts.put(name.name(), counts.getOrDefault(name.name(), 0) + 1);
                } else if (isCoroutine) {
                    others++;
                }
            }
            job.copyAllChildrenTo(pending);
        }
        if (counts.isEmpty()) {
            return "";
        }
        var names = new StringJoiner(", ", "", others == 0 ? "" : " and " + others + " more");
        counts.forEach((name, count) -> names.add(count == 1 ? name : name + " (" + count + ")"));
        return names.toString();
    }
}
