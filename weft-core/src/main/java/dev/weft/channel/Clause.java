package dev.weft.channel;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a {@link Select#select select} can wait for, and what to do then. It has no state, so it can be used
 * in any number of selects. {@link Select} makes them.
 *
 * @param <R> the result of its handler
 */
@SuppressWarnings("UnusedTypeParameter") // it types the result of select
public sealed interface Clause<R extends @Nullable Object> permits Clauses.OfChannel, Clauses.OfJob, Clauses.OfTime {}
