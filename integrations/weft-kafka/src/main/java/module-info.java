import org.jspecify.annotations.NullMarked;

/** Kafka consumer groups and producers for coroutines. Start with {@link dev.weft.kafka.Kafka}. */
@NullMarked
module dev.weft.kafka {
    requires transitive dev.weft;
    requires transitive kafka.clients;
    requires static micrometer.commons;
    requires static micrometer.core;
    requires static micrometer.observation;

    exports dev.weft.kafka;
}
