package dev.weft.internal.kernel.job;

import dev.weft.internal.util.SpinLock;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that have no parent and can have coroutines under them, for a dump of everything. All other coroutines are
 * reached through these, so launching a child costs nothing here. A root is held weakly: a scope that nobody closes can
 * still be collected.
 */
public final class Roots {
    private static final ReferenceQueue<JobNode> COLLECTED = new ReferenceQueue<>();

    /** Several lists, so that the threads of a server seldom meet at one lock. */
    private static final Stripe[] STRIPES = new Stripe[64];

    static {
        for (int i = 0; i < STRIPES.length; i++) {
            STRIPES[i] = new Stripe();
        }
    }

    private Roots() {}

    /** Lists a job until the caller removes it. */
    public static Entry add(JobNode root) {
        while (COLLECTED.poll() instanceof Entry stale) {
            stale.remove();
        }
        var entry = new Entry(root, STRIPES[(int) (Thread.currentThread().threadId() % STRIPES.length)]);
        entry.stripe.link(entry);
        return entry;
    }

    public static void addUntilCompleted(JobNode root) {
        Entry entry = add(root);
        var removal = new Listener() {
            @Override
            protected void onCompleted(JobNode completed) {
                entry.remove();
            }
        };
        if (!root.addListener(removal)) {
            entry.remove();
        }
    }

    /** Those that have not ended, in no order. */
    public static List<JobNode> all() {
        List<JobNode> roots = new ArrayList<>();
        for (Stripe stripe : STRIPES) {
            stripe.copyTo(roots);
        }
        return roots;
    }

    /** A root's place in its list. */
    public static final class Entry extends WeakReference<JobNode> {
        private final Stripe stripe;

        // Guarded by the stripe's lock.
        private @Nullable Entry newer;
        private @Nullable Entry older;

        private Entry(JobNode root, Stripe stripe) {
            super(root, COLLECTED);
            this.stripe = stripe;
        }

        public void remove() {
            stripe.unlink(this);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static final class Stripe extends SpinLock {
        private @Nullable Entry newest;

        void link(Entry entry) {
            lock();
            entry.older = newest;
            if (newest != null) {
                newest.newer = entry;
            }
            newest = entry;
            unlock();
        }

        /** Does nothing the second time. */
        void unlink(Entry entry) {
            lock();
            if (entry.older != null) {
                entry.older.newer = entry.newer;
            }
            if (entry.newer != null) {
                entry.newer.older = entry.older;
            } else if (newest == entry) {
                newest = entry.older;
            }
            entry.newer = null;
            entry.older = null;
            unlock();
        }

        void copyTo(List<JobNode> roots) {
            lock();
            try {
                for (Entry entry = newest; entry != null; entry = entry.older) {
                    if (entry.get() instanceof JobNode root && !root.isCompleted()) {
                        roots.add(root);
                    }
                }
            } finally {
                unlock();
            }
        }
    }
}
