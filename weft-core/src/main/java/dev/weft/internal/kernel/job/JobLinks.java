package dev.weft.internal.kernel.job;

import static java.util.Objects.requireNonNull;

import dev.weft.internal.util.SpinLock;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A job's two rings, of children and of listeners, oldest first. Every method needs the job's lock. */
@SuppressWarnings("ReferenceEquality")
abstract class JobLinks extends SpinLock {
    private @Nullable JobNode firstChild;
    private @Nullable Listener firstListener;

    /** The children that it waits for: all but the unstarted lazy ones, daemons, and scopes that end with it. */
    private int startedChildren;

    // Guarded by the parent's lock.
    private @Nullable JobNode olderSibling;
    private @Nullable JobNode youngerSibling;
    private boolean countedAsStarted;

    final boolean hasChildren() {
        return firstChild != null;
    }

    final boolean hasStartedChildren() {
        return startedChildren > 0;
    }

    final boolean hasChild(Predicate<JobNode> wanted) {
        JobNode child = firstChild;
        while (child != null && !wanted.test(child)) {
            child = after(child);
        }
        return child != null;
    }

    final void linkChild(JobNode child) {
        JobNode first = firstChild;
        JobNode last = first == null ? child : requireNonNull(links(first).olderSibling);
        links(child).olderSibling = last;
        links(last).youngerSibling = child;
        if (first == null) {
            firstChild = child;
        } else {
            links(child).youngerSibling = first;
            links(first).olderSibling = child;
        }
    }

    final void countAsStarted(JobNode child) {
        if (links(child).olderSibling != null && !links(child).countedAsStarted) {
            links(child).countedAsStarted = true;
            startedChildren++;
        }
    }

    final void unlinkChild(JobNode child) {
        JobNode older = requireNonNull(links(child).olderSibling);
        JobNode younger = requireNonNull(links(child).youngerSibling);
        links(older).youngerSibling = younger;
        links(younger).olderSibling = older;
        if (firstChild == child) {
            firstChild = younger == child ? null : younger;
        }
        links(child).olderSibling = null;
        links(child).youngerSibling = null;
        if (links(child).countedAsStarted) {
            startedChildren--;
        }
    }

    final void copyChildrenTo(Collection<? super JobNode> target) {
        for (JobNode child = firstChild; child != null; child = after(child)) {
            target.add(child);
        }
    }

    private @Nullable JobNode after(JobNode child) {
        return links(child).youngerSibling == firstChild ? null : links(child).youngerSibling;
    }

    final void linkListener(Listener listener) {
        Listener first = firstListener;
        Listener last = first == null ? listener : requireNonNull(first.previous);
        listener.previous = last;
        last.next = listener;
        if (first == null) {
            firstListener = listener;
        } else {
            listener.next = first;
            first.previous = listener;
        }
    }

    final void unlinkListener(Listener listener) {
        Listener previous = listener.previous;
        Listener next = listener.next;
        if (previous != null && next != null) {
            previous.next = next;
            next.previous = previous;
            if (firstListener == listener) {
                firstListener = next == listener ? null : next;
            }
            listener.previous = null;
            listener.next = null;
        }
    }

    final void copyCancellationListenersTo(List<CancellationListener> target) {
        for (Listener listener = firstListener; listener != null; listener = after(listener)) {
            if (listener instanceof CancellationListener wanted) {
                target.add(wanted);
            }
        }
    }

    /** The youngest listener of that kind. */
    final <L extends Listener> @Nullable L lastListener(Class<L> kind) {
        Listener listener = firstListener;
        while (listener != null) {
            listener = requireNonNull(listener.previous);
            if (kind.isInstance(listener)) {
                return kind.cast(listener);
            }
            listener = listener == firstListener ? null : listener;
        }
        return null;
    }

    private @Nullable Listener after(Listener listener) {
        return listener.next == firstListener ? null : listener.next;
    }

    /** Once the job is complete nobody else touches the listeners, so this needs no lock. */
    final @Nullable Listener pollListener() {
        Listener first = firstListener;
        if (first != null) {
            unlinkListener(first);
        }
        return first;
    }

    private static JobLinks links(JobNode job) {
        return job;
    }
}
