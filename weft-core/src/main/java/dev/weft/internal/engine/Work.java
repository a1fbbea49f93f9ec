package dev.weft.internal.engine;

import org.jspecify.annotations.Nullable;

/** Something for a {@link Worker} to do. */
@FunctionalInterface
public interface Work extends Assignment {
    /** Does the work, and returns more for the same thread if it has any. */
    @Nullable
    Work perform();

    @Override
    default Work take() {
        return this;
    }
}
