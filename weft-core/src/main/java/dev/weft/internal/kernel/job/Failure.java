package dev.weft.internal.kernel.job;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The first failure in a part of the tree, shared by every job that it fails. Later ones are attached to it. */
@SuppressWarnings("ReferenceEquality")
public final class Failure {
    /** One lock for all: two scopes could otherwise attach two failures to each other at the same time. */
    private static final Object ATTACHING = new Object();

    private final Throwable first;
    private final Set<Throwable> attached = identitySet();

    private final @Nullable JobNode origin;

    private final AtomicBoolean reported = new AtomicBoolean();

    public Failure(Throwable first) {
        this(first, null);
    }

    Failure(Throwable first, @Nullable JobNode origin) {
        this.first = first;
        this.origin = origin;
    }

    /** The job that it failed first. */
    public @Nullable JobNode origin() {
        return origin;
    }

    public Throwable first() {
        return first;
    }

    /** Returns true once, to the first of its jobs that would report it. */
    boolean claimReport() {
        return !reported.getAndSet(true);
    }

    /** Keeps a later failure as suppressed. Returns false if the first one does not keep suppressed exceptions. */
    public boolean attach(Throwable later) {
        synchronized (ATTACHING) {
            if (later == first || attached.contains(later)) {
                return true;
            }
            if (attached.isEmpty() && reaches(first, later)) {
                return true;
            }
            first.addSuppressed(withoutFirst(later, identitySet()));
            if (attached.isEmpty() && first.getSuppressed().length == 0) {
                return false;
            }
            attached.add(later);
            return true;
        }
    }

    /** The failure itself, or, if attaching it would close a loop, a copy that stops short of the first failure. */
    private Throwable withoutFirst(Throwable later, Set<Throwable> copied) {
        if (!reaches(later, first)) {
            return later;
        }
        copied.add(first);
        copied.add(later);
        var copy = new Copy(later);
        Throwable cause = later.getCause();
        if (cause != null && !copied.contains(cause)) {
            copy.initCause(withoutFirst(cause, copied));
        }
        for (Throwable suppressed : later.getSuppressed()) {
            if (!copied.contains(suppressed)) {
                copy.addSuppressed(withoutFirst(suppressed, copied));
            }
        }
        return copy;
    }

    private static boolean reaches(Throwable from, Throwable target) {
        return reaches(from, next -> next == target);
    }

    /** Whether it, or any of its causes and suppressed failures, meets the condition. */
    public static boolean reaches(Throwable from, Predicate<Throwable> wanted) {
        Set<Throwable> seen = identitySet();
        var pending = new ArrayDeque<Throwable>();
        for (Throwable next = from; next != null; next = pending.poll()) {
            if (wanted.test(next)) {
                return true;
            }
            if (seen.add(next)) {
                Collections.addAll(pending, next.getSuppressed());
                if (next.getCause() != null) {
                    pending.add(next.getCause());
                }
            }
        }
        return false;
    }

    /** Whether it, or any of its causes, meets the condition. */
    public static boolean hasCause(Throwable thrown, Predicate<Throwable> wanted) {
        Set<Throwable> chain = identitySet();
        for (Throwable cause = thrown; cause != null && chain.add(cause); cause = cause.getCause()) {
            if (wanted.test(cause)) {
                return true;
            }
        }
        return false;
    }

    public static Set<Throwable> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>(2));
    }

    /** Stands in for a failure that refers to the one it is attached to: same text, same stack trace. */
    private static final class Copy extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Copy(Throwable original) {
            super(original.toString());
            setStackTrace(original.getStackTrace());
        }
    }
}
