/** {@code ./demo cluster}: worker JVMs share a Kafka topic and call a gRPC service, and one of them is killed. */
@NullMarked
package dev.weft.cluster;

import org.jspecify.annotations.NullMarked;
