import org.jspecify.annotations.NullMarked;

/** Kafka consumer groups and producers for coroutines. Start with {@link dev.weft.kafka.Kafka}. */
@NullMarked
module dev.weft.kafka {
    requires transitive dev.weft;
    requires transitive kafka.clients;

    exports dev.weft.kafka;
}
