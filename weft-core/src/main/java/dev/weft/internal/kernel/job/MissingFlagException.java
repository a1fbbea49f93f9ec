package dev.weft.internal.kernel.job;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** A wait on a bound thread without the flag. All such failures have one fix, so a handler hears only of the first. */
public final class MissingFlagException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private static final Set<Object> TOLD = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    public MissingFlagException(String message) {
        super(message);
    }

    /** Whether it is the recipient's first, or carries another failure along. */
    boolean isNewsTo(Object recipient) {
        boolean news = TOLD.add(recipient);
        for (Throwable suppressed : getSuppressed()) {
            news |= !(suppressed instanceof MissingFlagException);
        }
        return news;
    }
}
