/** Calls through Resilience4j's circuit breakers and bulkheads that are safe under cancellation. */
@NullMarked
package dev.weft.resilience4j;

import org.jspecify.annotations.NullMarked;
