package dev.weft.bench.rows;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Counts how often a lock really changes hands. A use counts if, since the same user's last one, there were at least as
 * many other uses as the lock has permits. So users that each keep taking their own permit back count for nothing.
 */
final class OwnerChanges {
    private final int permits;
    private final AtomicInteger uses = new AtomicInteger();
    private final int[] lastUseByUser;
    private final int[] changesByUser;

    OwnerChanges(int permits, int users) {
        this.permits = permits;
        lastUseByUser = new int[users];
        changesByUser = new int[users];
    }

    /** A user calls this while it holds the lock. */
    void noteUse(int user) {
        int use = uses.incrementAndGet();
        if (use - lastUseByUser[user] > permits) {
            changesByUser[user]++;
        }
        lastUseByUser[user] = use;
    }

    /** Returns the number of changes once all users have ended. Throws if uses are missing. */
    int checked(int expectedUses) {
        if (uses.get() != expectedUses) {
            throw new IllegalStateException("The lock was used " + uses + " times in place of " + expectedUses);
        }
        return IntStream.of(changesByUser).sum();
    }
}
