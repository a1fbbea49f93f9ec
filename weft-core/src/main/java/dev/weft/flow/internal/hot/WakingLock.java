package dev.weft.flow.internal.hot;

import dev.weft.internal.kernel.runner.Waiter;
import dev.weft.internal.util.SpinLock;
import dev.weft.internal.util.WaitQueue;
import org.jspecify.annotations.Nullable;

/** A hot flow's lock. It remembers the waiters that are claimed under it, and wakes them in order on release. */
final class WakingLock extends SpinLock {
    private @Nullable QueuedWaiter firstClaimed;
    private @Nullable QueuedWaiter lastClaimed;

    /** A waiter's place in one queue. It serves one wait only: its waker may still hold it when the next begins. */
    static class QueuedWaiter extends WaitQueue.Place<QueuedWaiter> {
        final Waiter waiter;
        private @Nullable QueuedWaiter nextClaimed;

        QueuedWaiter(Waiter waiter) {
            this.waiter = waiter;
        }
    }

    /** Returns false if the wait has ended already. The caller holds the lock. */
    boolean claim(QueuedWaiter queued) {
        if (!queued.waiter.claim(this)) {
            return false;
        }
        if (lastClaimed == null) {
            firstClaimed = queued;
        } else {
            lastClaimed.nextClaimed = queued;
        }
        lastClaimed = queued;
        return true;
    }

    /** Empties the queue. The caller holds the lock. */
    void claimAll(WaitQueue<QueuedWaiter> queue) {
        for (QueuedWaiter queued = queue.poll(); queued != null; queued = queue.poll()) {
            claim(queued);
        }
    }

    void unlockAndWake() {
        QueuedWaiter queued = firstClaimed;
        if (queued != null) {
            firstClaimed = null;
            lastClaimed = null;
        }
        unlock();
        while (queued != null) {
            QueuedWaiter next = queued.nextClaimed;
            queued.nextClaimed = null;
            queued.waiter.wake();
            queued = next;
        }
    }

    /** Takes the lock to remove the queued waiter, if it is still in the queue. */
    void withdraw(WaitQueue<QueuedWaiter> queue, QueuedWaiter queued) {
        lock();
        queue.remove(queued);
        unlock();
    }
}
