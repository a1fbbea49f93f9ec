/** Kafka consumers as beans. Start with {@link dev.weft.spring.kafka.KafkaProcessor}. */
@NullMarked
package dev.weft.spring.kafka;

import org.jspecify.annotations.NullMarked;
