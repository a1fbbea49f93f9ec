/** Threads, carriers and timers. Nothing here knows of jobs, and nothing here is API. */
@NullMarked
package dev.weft.engine;

import org.jspecify.annotations.NullMarked;
