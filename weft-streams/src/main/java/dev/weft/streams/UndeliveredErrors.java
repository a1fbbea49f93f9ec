package dev.weft.streams;

import dev.weft.internal.kernel.job.CancellationEffects;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reports the errors that were on their way to a subscriber when its subscription ended.
 *
 * <p>A subject sends one error down several subscriptions, and the first to arrive often cancels the others, as when two
 * of them are combined. So the copies are counted, and an error is reported only when the last has been dropped. A copy
 * that is delivered stays in the count.
 */
final class UndeliveredErrors {
    /** An error that is not listed has one copy. One that has been reported is listed with none. Guarded by the class. */
    private static final Map<Throwable, Long> COPIES = new WeakHashMap<>();

    private UndeliveredErrors() {}

    /** A source is about to send the error to this many subscribers. */
    static synchronized void send(Throwable error, long subscribers) {
        if (subscribers > 0) {
            COPIES.merge(error, subscribers, (earlier, more) -> earlier == 0 ? 0 : earlier + more);
        }
    }

    /** A processor that has received the error is about to pass it on to this many subscribers. */
    static synchronized void split(Throwable error, long subscribers) {
        if (subscribers > 1) {
            COPIES.putIfAbsent(error, 1L);
            send(error, subscribers - 1);
        }
    }

    /** One copy of the error, if there is one, goes no further. */
    static void drop(@Nullable Throwable error) {
        if (error != null && isLastCopy(error)) {
            CancellationEffects.reportUnlessAnswer(null, error);
        }
    }

    private static synchronized boolean isLastCopy(Throwable error) {
        long copies = COPIES.getOrDefault(error, 1L);
        COPIES.put(error, Math.max(0, copies - 1));
        return copies == 1;
    }
}
