package dev.weft.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the deserializers made of a record. */
sealed interface Decoded<K extends @Nullable Object, V extends @Nullable Object> {
    /** It keeps its bytes only if it may become a dead letter. */
    record Valid<K extends @Nullable Object, V extends @Nullable Object>(
            ConsumerRecord<K, V> record, @Nullable ConsumerRecord<byte[], byte[]> bytes) implements Decoded<K, V> {}

    record Unreadable<K extends @Nullable Object, V extends @Nullable Object>(
            ConsumerRecord<byte[], byte[]> bytes, Exception cause) implements Decoded<K, V> {

        /** Gives the record to the user's handler for such records or to the dead letters, or fails if there is neither. */
        void divert(Ticket ticket, ConsumerOptions options, @Nullable DeadLetters deadLetters) {
            var handler = options.onUnreadable;
            if (handler != null) {
                ticket.attempt("cannot be deserialized, and onUnreadable failed", () -> handler.accept(bytes, cause));
            } else if (deadLetters != null) {
                ticket.attempt(
                        "cannot be deserialized, and did not become a dead letter",
                        () -> deadLetters.send(bytes, cause));
            } else {
                throw ticket.failure("cannot be deserialized, and ConsumerOptions.onUnreadable is not set", cause);
            }
        }
    }
}
