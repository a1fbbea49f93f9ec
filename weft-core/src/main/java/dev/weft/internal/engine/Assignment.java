package dev.weft.internal.engine;

import org.jspecify.annotations.Nullable;

/** What a {@link Worker} is started or woken for: a piece of work, or a queue to take one from. */
interface Assignment {
    /** Called on the worker. Returns {@code null} if others have taken all the work meanwhile. */
    @Nullable
    Work take();
}
