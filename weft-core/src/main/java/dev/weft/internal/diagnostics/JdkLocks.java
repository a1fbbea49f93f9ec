package dev.weft.internal.diagnostics;

import dev.weft.Job;
import dev.weft.internal.kernel.job.JobNode;
import dev.weft.internal.kernel.job.Roots;
import dev.weft.internal.kernel.runner.HeldLock;
import dev.weft.internal.kernel.runner.JobView;
import dev.weft.internal.util.Daemons;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Finds the coroutines that hold a {@code ReentrantLock}, or the write lock of a {@code ReentrantReadWriteLock}. */
@SuppressWarnings({"ReferenceEquality", "ThreadPriorityCheck"})
final class JdkLocks {
    private static final boolean HAS_MANAGEMENT = ModuleLayer.boot()
            .findModule("java.management")
            .filter(JdkLocks.class.getModule()::canRead)
            .isPresent();

    private final IdentityHashMap<Object, Lock> locks = new IdentityHashMap<>();
    private @Nullable Map<Long, JobNode> coroutinesByThread;

    /** One such lock. */
    final class Lock implements HeldLock {
        private final Object blocker;

        private Lock(Object blocker) {
            this.blocker = blocker;
        }

        /** A holder that waits for this very lock was seen at two different moments, as the lock is reentrant. */
        @Override
        public List<Job> holders() {
            return coroutinesByThread().get(Owner.threadIdOf(blocker)) instanceof JobNode holder
                            && new JobView(holder).thread() instanceof Thread thread
                            && LockSupport.getBlocker(thread) != blocker
                    ? List.of(holder)
                    : List.of();
        }
    }

    /** The lock that the job's body is blocked on, with no time limit. */
    @Nullable
    Lock blocking(JobView job) {
        return HAS_MANAGEMENT
                        && job.thread() instanceof Thread thread
                        && LockSupport.getBlocker(thread) instanceof Object blocker
                        && blocker.getClass().getName().startsWith("java.util.concurrent.locks.Reentrant")
                        && thread.getState() == Thread.State.WAITING
                ? locks.computeIfAbsent(blocker, Lock::new)
                : null;
    }

    /** The holder need not be among the dumped jobs. */
    private Map<Long, JobNode> coroutinesByThread() {
        if (coroutinesByThread == null) {
            Map<Long, JobNode> found = new HashMap<>();
            Dump.anyUnder(Roots.all(), job -> {
                if (new JobView(job).thread() instanceof Thread thread) {
                    found.putIfAbsent(thread.threadId(), job); // the outermost job on that thread comes first
                }
                return false;
            });
            coroutinesByThread = found;
        }
        return coroutinesByThread;
    }

    /** Apart, since the program may lack the module that it needs. */
    private static final class Owner {
        /**
         * The JDK tells a lock's owner only for a platform thread that is parked on the lock. So one parks with the lock
         * as its blocker, which neither takes it nor queues for it.
         */
        static long threadIdOf(Object blocker) {
            Thread probe = Daemons.create("weft-dump", () -> {
                while (!Thread.currentThread().isInterrupted()) {
                    LockSupport.park(blocker);
                }
            });
            probe.start();
            try {
                while (true) {
                    ThreadInfo seen = ManagementFactory.getThreadMXBean().getThreadInfo(probe.threadId());
                    if (seen == null) {
                        return -1;
                    }
                    if (seen.getLockInfo() != null
                            && seen.getLockInfo().getIdentityHashCode() == System.identityHashCode(blocker)) {
                        return seen.getLockOwnerId();
                    }
                    Thread.yield();
                }
            } finally {
                probe.interrupt();
            }
        }
    }
}
