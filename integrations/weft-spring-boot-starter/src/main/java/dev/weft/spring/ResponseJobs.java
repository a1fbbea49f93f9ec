package dev.weft.spring;

import static dev.weft.Coroutines.currentJob;

import dev.weft.Job;
import dev.weft.flow.Flow;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The coroutines that collect the flows which controllers have returned. They belong to no scope. */
final class ResponseJobs {
    private final Set<Job> running = ConcurrentHashMap.newKeySet();

    /** The same flow, whose collector is listed here until it has ended. */
    <T> Flow<T> track(Flow<T> flow) {
        return flow.onStart(_ -> {
            Job collector = rootOf(currentJob());
            running.add(collector);
            collector.invokeOnCompletion(_ -> running.remove(collector));
        });
    }

    List<Job> running() {
        return List.copyOf(running);
    }

    private static Job rootOf(Job job) {
        Job parent = job.parent();
        return parent == null ? job : rootOf(parent);
    }
}
