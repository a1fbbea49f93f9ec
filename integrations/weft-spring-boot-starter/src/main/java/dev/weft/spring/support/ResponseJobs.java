package dev.weft.spring.support;

import static dev.weft.Coroutines.currentJob;

import dev.weft.Job;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The coroutines that collect the flows which controllers have returned. They belong to no scope. */
public final class ResponseJobs {
    private static final ScopedValue<Boolean> COLLECTOR = ScopedValue.newInstance();

    private final Set<Job> running = ConcurrentHashMap.newKeySet();

    /** Whether the caller is one of them, and not a child of one. */
    public static boolean isCollector() {
        return COLLECTOR.isBound();
    }

    /** The same flow, whose collector is listed here until it has ended. */
    public <T> Flow<T> track(Flow<T> flow) {
        return Flow.flow(out -> {
            Job collector = rootOf(currentJob());
            running.add(collector);
            collector.invokeOnCompletion(_ -> running.remove(collector));
            ScopedValue.where(COLLECTOR, true).run(() -> out.emitAll(flow));
        });
    }

    public List<Job> running() {
        return List.copyOf(running);
    }

    private static Job rootOf(Job job) {
        Job parent = job.parent();
        return parent == null ? job : rootOf(parent);
    }
}
