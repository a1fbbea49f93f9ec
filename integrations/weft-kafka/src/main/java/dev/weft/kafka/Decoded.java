package dev.weft.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the deserializers made of a record. */
sealed interface Decoded<K extends @Nullable Object, V extends @Nullable Object> {
    record Valid<K extends @Nullable Object, V extends @Nullable Object>(ConsumerRecord<K, V> record)
            implements Decoded<K, V> {}

    record Unreadable<K extends @Nullable Object, V extends @Nullable Object>(
            ConsumerRecord<byte[], byte[]> bytes, Exception cause) implements Decoded<K, V> {

        /** Gives the record to the user's handler for such records, or fails if there is none. */
        void divert(Ticket ticket, ConsumerOptions options) {
            var handler = options.onUnreadable;
            if (handler == null) {
                throw ticket.failure("cannot be deserialized, and ConsumerOptions.onUnreadable is not set", cause);
            }
            ticket.attempt("cannot be deserialized, and onUnreadable failed", () -> handler.accept(bytes, cause));
        }
    }
}
