package dev.weft.internal.diagnostics;

import dev.weft.Dispatcher;
import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job as a dump saw it, which stands for so many equal ones. It does not change once the dump is taken. */
final class Group {
    final long id;
    final String name;
    final Job.State state;
    final @Nullable String dispatcher;
    final Activity activity;

    /** Why it was cancelled, if it was. */
    final @Nullable String reason;

    long count = 1;
    Duration youngest;
    Duration oldest;

    /** The children of this one job. The others have equal ones. */
    List<Group> children = List.of();

    /** How many more jobs are under this one, in more groups than a dump lists. */
    long unlisted;

    Group(JobNode job, Activity.Reader activities) {
        id = job.id();
        name = job.name();
        state = job.state();
        dispatcher = job.context().get(Dispatcher.KEY) instanceof Dispatcher own ? own.toString() : null;
        activity = activities.of(job);
        reason = job.isCancelled() ? job.reason() : null;
        youngest = activities.ageOf(job);
        oldest = youngest;
    }

    /** A copy for that one job, without its children. */
    Group(Group other) {
        id = other.id;
        name = other.name;
        state = other.state;
        dispatcher = other.dispatcher;
        activity = other.activity;
        reason = other.reason;
        youngest = other.youngest;
        oldest = other.oldest;
    }

    void add(Group equal) {
        count += equal.count;
        youngest = youngest.compareTo(equal.youngest) <= 0 ? youngest : equal.youngest;
        oldest = oldest.compareTo(equal.oldest) >= 0 ? oldest : equal.oldest;
    }

    String label() {
        return name + "#" + id;
    }

    /** Equal for jobs that do the same in the same place, whatever their names and children. */
    long shapeOfWork() {
        long shape = Shape.mix(activity.stack().shape(), Shape.ofText(state.name()));
        shape = Shape.mix(shape, Shape.ofWords(activity.summary()));
        shape = Shape.mix(shape, dispatcher == null ? 0 : Shape.ofWords(dispatcher));
        return Shape.mix(shape, reason == null ? 0 : Shape.ofWords(reason));
    }
}
