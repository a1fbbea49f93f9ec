/** Consumers of a real Kafka broker, which runs in another JVM. */
@NullMarked
package dev.weft.bench.kafka;

import org.jspecify.annotations.NullMarked;
