/** The command, and the agent that it sends into another JVM. */
@NullMarked
package dev.weft.dump;

import org.jspecify.annotations.NullMarked;
