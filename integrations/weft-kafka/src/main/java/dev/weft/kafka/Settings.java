package dev.weft.kafka;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.clients.consumer.ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.GROUP_ID_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.MAX_POLL_RECORDS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** A call's config, topics and options, copied and checked against each other. */
final class Settings {
    private static final Duration USUAL_GRACE = Duration.ofSeconds(10);
    private static final Duration USUAL_CLEANUP = Duration.ofSeconds(2);

    final List<String> topics;
    final String group;
    final ConsumerOptions options;

    /** The outermost first. */
    final List<Monitor> monitors;

    /** What the client is given. */
    final Map<String, Object> config;

    /** The same as the client will read it, whether a value came as text or from a config provider. */
    final AbstractConfig parsed;

    /** How long a revoked partition's handlers have to finish, and then to clean up after their cancellation. */
    final Duration grace;

    final Duration cleanup;

    Settings(Map<String, ?> config, Collection<String> topics, ConsumerOptions options) {
        requireRecentClient();
        this.config = new HashMap<>(requireNonNull(config, "config must not be null"));
        this.topics = checked(topics);
        this.options = requireNonNull(options, "options must not be null");
        this.config.putIfAbsent(ENABLE_AUTO_COMMIT_CONFIG, false);
        parsed = parse(this.config);
        if (parsed.getBoolean(ENABLE_AUTO_COMMIT_CONFIG)) {
            throw new IllegalArgumentException("enable.auto.commit=true would commit records that have not been "
                    + "handled. Remove it, or set it to false: Weft commits the records that have finished");
        }
        String group = parsed.getString(GROUP_ID_CONFIG);
        if (group == null || group.isBlank()) {
            throw new IllegalArgumentException("The config needs a group.id, under which offsets are committed");
        }

        this.group = group;
        monitors = Stream.concat(Stream.ofNullable(options.tracing), Stream.ofNullable(options.metrics))
                .map(ofGroup -> ofGroup.apply(group))
                .toList();
        if (options.deadLetters instanceof DeadLetters.Policy policy) {
            this.topics.forEach(topic -> checkDeadLetterTopic(policy.topicOf().apply(topic)));
        }
        var pollInterval = Duration.ofMillis(parsed.getInt(MAX_POLL_INTERVAL_MS_CONFIG));
        grace = options.revocationGrace != null
                ? options.revocationGrace
                : Collections.min(List.of(USUAL_GRACE, pollInterval.dividedBy(2)));
        if (grace.compareTo(pollInterval) >= 0) {
            throw new IllegalArgumentException("A revocationGrace of " + grace + " would get the member expelled from "
                    + "its group. Shorten it, or raise max.poll.interval.ms from " + pollInterval.toMillis());
        }
        cleanup =
                Collections.min(List.of(USUAL_CLEANUP, pollInterval.minus(grace).dividedBy(2)));
    }

    /** An older one would fail only when the member leaves, and lose its last commit. */
    private static void requireRecentClient() {
        try {
            var _ = CloseOptions.timeout(Duration.ZERO);
        } catch (LinkageError missing) {
            throw new IllegalStateException(
                    "Weft's consumers need kafka-clients 4.1 or later, and the class path has an older one. Raise its "
                            + "version; under Spring Boot 3, set the build's property kafka.version. It works with older brokers",
                    missing);
        }
    }

    private void checkDeadLetterTopic(@Nullable String topic) {
        if (topic == null || topic.isBlank() || topics.contains(topic)) {
            throw new IllegalArgumentException(
                    "Dead letters need a topic that this call does not consume, but would go to '" + topic + "'");
        }
    }

    boolean usesClassicProtocol() {
        return parsed.getString(ConsumerConfig.GROUP_PROTOCOL_CONFIG).equalsIgnoreCase("classic");
    }

    int maxPollRecords() {
        return parsed.getInt(MAX_POLL_RECORDS_CONFIG);
    }

    private static List<String> checked(Collection<String> topics) {
        if (requireNonNull(topics, "topics must not be null").isEmpty()) {
            throw new IllegalArgumentException("topics must name at least one topic");
        }
        for (String topic : topics) {
            if (requireNonNull(topic, "topics must not contain null").isBlank()) {
                throw new IllegalArgumentException("topics must not contain a blank name, but was " + topics);
            }
        }
        return List.copyOf(topics);
    }

    private static AbstractConfig parse(Map<String, Object> config) {
        var withClasses = new HashMap<>(config);
        for (String name : List.of(KEY_DESERIALIZER_CLASS_CONFIG, VALUE_DESERIALIZER_CLASS_CONFIG)) {
            withClasses.computeIfPresent(
                    name, (_, value) -> value instanceof Deserializer<?> ? value.getClass() : value);
        }
        return new AbstractConfig(ConsumerConfig.configDef(), withClasses, false);
    }
}
