/**
 * The dispatchers that hand out turns to coroutines which have threads of their own.
 *
 * <p>It may use {@code kernel} and what is below that.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.internal.dispatch;

import org.jspecify.annotations.NullMarked;
