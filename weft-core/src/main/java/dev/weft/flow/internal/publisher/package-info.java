/**
 * Conversions between flows and the JDK's publishers.
 *
 * <p>Of the flows' internal packages it may use its parent and {@code sequential}.
 *
 * <p><b>Nothing here is API.</b> The class path shows its public types, but they may change or go in any release.
 */
@NullMarked
package dev.weft.flow.internal.publisher;

import org.jspecify.annotations.NullMarked;
