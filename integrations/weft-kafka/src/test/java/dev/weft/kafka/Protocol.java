package dev.weft.kafka;

import java.util.Map;

/** The ways in which a group can rebalance. */
enum Protocol {
    /** Every rebalance revokes every partition. */
    EAGER(Map.of("group.protocol", "classic", "heartbeat.interval.ms", 200)),
    COOPERATIVE(Map.of(
            "group.protocol",
            "classic",
            "heartbeat.interval.ms",
            200,
            "partition.assignment.strategy",
            "org.apache.kafka.clients.consumer.CooperativeStickyAssignor")),
    CONSUMER(Map.of("group.protocol", "consumer"));

    @SuppressWarnings("ImmutableEnumChecker")
    final Map<String, Object> config;

    Protocol(Map<String, Object> config) {
        this.config = config;
    }
}
