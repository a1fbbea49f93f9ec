package dev.weft.internal.util;

import org.jspecify.annotations.Nullable;

/**
 * Waiters in order of arrival. A cancelled one leaves from any place in constant time. The owner's lock guards it.
 *
 * @param <P> what stands in the queue
 */
@SuppressWarnings("ReferenceEquality")
public final class WaitQueue<P extends WaitQueue.Place<P>> {
    private @Nullable P first;
    private @Nullable P last;

    /**
     * One place in one queue.
     *
     * @param <P> its own type
     */
    public abstract static class Place<P extends Place<P>> {
        @Nullable
        P ahead;

        @Nullable
        P behind;
    }

    public boolean isEmpty() {
        return first == null;
    }

    public @Nullable P peek() {
        return first;
    }

    public @Nullable P last() {
        return last;
    }

    public @Nullable P behind(P place) {
        return place.behind;
    }

    public void add(P place) {
        place.ahead = last;
        if (last == null) {
            first = place;
        } else {
            last.behind = place;
        }
        last = place;
    }

    public @Nullable P poll() {
        P place = first;
        if (place != null) {
            remove(place);
        }
        return place;
    }

    /** Returns false, and does nothing, if the place has left already. */
    public boolean remove(P place) {
        P ahead = place.ahead;
        P behind = place.behind;
        if (ahead != null) {
            ahead.behind = behind;
        } else if (first == place) {
            first = behind;
        } else {
            return false;
        }
        if (behind != null) {
            behind.ahead = ahead;
        } else {
            last = ahead;
        }
        place.ahead = null;
        place.behind = null;
        return true;
    }
}
