package dev.weft.internal.diagnostics;

import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.runner.HeldLock;
import dev.weft.internal.kernel.runner.JobView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What keeps a job from going on, or a lock from being released. Children count only once a job's body is done: until
 * then it could cancel them, as a race does its losers.
 *
 * @param targets jobs and locks
 * @param waiter the wait or the lock, which any one of the targets can end; {@code null} if all of them must complete
 */
record Need(List<?> targets, @Nullable Object waiter) {
    private static final Need NONE = new Need(List.of(), null);

    /** That of a job or of a {@link HeldLock}. */
    static Need of(Object subject, JdkLocks jdkLocks) {
        if (subject instanceof HeldLock lock) {
            return new Need(lock.holders(), lock);
        }
        var view = new JobView((JobNode) subject);
        if (view.inner() instanceof JobNode inner) {
            return new Need(List.of(inner), null);
        }
        if (view.isBodyDone()) {
            return new Need(view.job().children(), null);
        }
        if (view.currentWait() instanceof JobView.Wait wait) {
            List<Object> targets = new ArrayList<>(wait.awaitedJobs());
            if (wait.awaitedLock() instanceof HeldLock lock) {
                targets.add(lock);
            }
            return view.job().isCancelled() ? NONE : new Need(targets, wait);
        }
        return jdkLocks.blocking(view) instanceof HeldLock lock ? new Need(List.of(lock), lock) : NONE;
    }
}
