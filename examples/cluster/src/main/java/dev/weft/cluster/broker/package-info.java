/** A real Kafka broker inside this JVM. The tests of {@code weft-kafka} compile this package too. */
@NullMarked
package dev.weft.cluster.broker;

import org.jspecify.annotations.NullMarked;
