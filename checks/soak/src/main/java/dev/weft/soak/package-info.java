/**
 * The soak: random programs that run on Weft in real time while its promises are checked.
 *
 * <p>{@code Soak} starts a JVM for each {@code Setup}, where a {@code Run} sends waves of rounds under a
 * {@code Watchdog}. A {@code Round} performs the {@code Plan} of its seed: a tree of scopes and coroutines with an
 * {@code Op} at each leaf. Every body runs in a {@code Frame}, which checks what must hold at any moment, and notes in
 * the {@code Obligations} what must have happened by the end.
 *
 * <p>A {@code TimedRound} performs a {@code TimedPlan}: one {@code TimedOp}, again and again. Each makes a
 * {@code TimedCall}, and compares what the caller was told with what was done.
 */
@NullMarked
package dev.weft.soak;

import org.jspecify.annotations.NullMarked;
