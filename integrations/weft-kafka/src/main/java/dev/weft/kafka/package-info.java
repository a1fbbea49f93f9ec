/** Handles Kafka records concurrently, in order within a key, and at least once. Start with {@link Kafka}. */
@NullMarked
package dev.weft.kafka;

import org.jspecify.annotations.NullMarked;
