package dev.weft.flow;

import dev.weft.engine.SpinLock;
import dev.weft.internal.WaitQueue;
import dev.weft.internal.Waiter;
import org.jspecify.annotations.Nullable;

/** A hot flow's lock. It remembers the waiters that are claimed under it, and wakes them in order on release. */
final class WakingLock extends SpinLock {
    private @Nullable Sleeper firstClaimed;
    private @Nullable Sleeper lastClaimed;

    /** A waiter's place in one queue. It serves one wait only: its waker may still hold it when the next begins. */
    static class Sleeper extends WaitQueue.Place<Sleeper> {
        final Waiter waiter;
        private @Nullable Sleeper nextClaimed;

        Sleeper(Waiter waiter) {
            this.waiter = waiter;
        }
    }

    /** Returns false if the wait has ended already. The caller holds the lock. */
    boolean claim(Sleeper sleeper) {
        if (!sleeper.waiter.claim(this)) {
            return false;
        }
        if (lastClaimed == null) {
            firstClaimed = sleeper;
        } else {
            lastClaimed.nextClaimed = sleeper;
        }
        lastClaimed = sleeper;
        return true;
    }

    /** Empties the queue. The caller holds the lock. */
    void claimAll(WaitQueue<Sleeper> queue) {
        for (Sleeper sleeper = queue.poll(); sleeper != null; sleeper = queue.poll()) {
            claim(sleeper);
        }
    }

    void unlockAndWake() {
        Sleeper sleeper = firstClaimed;
        if (sleeper != null) {
            firstClaimed = null;
            lastClaimed = null;
        }
        unlock();
        while (sleeper != null) {
            Sleeper next = sleeper.nextClaimed;
            sleeper.nextClaimed = null;
            sleeper.waiter.wake();
            sleeper = next;
        }
    }

    /** Takes the lock to remove the sleeper, if it is still in the queue. */
    void withdraw(WaitQueue<Sleeper> queue, Sleeper sleeper) {
        lock();
        queue.remove(sleeper);
        unlock();
    }
}
