package dev.weft.internal.kernel.runner;

import org.jspecify.annotations.Nullable;

/**
 * A failure that a scope function has thrown at a cancelled body, and those before it.
 *
 * @param isOwn whether it arose before that body's interrupt or hook could do any harm, and so is a failure there too
 * @param wasShielded whether it comes out of {@code nonCancellable}, whose failures are never dropped
 */
public record InnerFailure(
        Throwable failure,
        boolean isOwn,
        boolean wasShielded,
        @Nullable InnerFailure earlier) {}
