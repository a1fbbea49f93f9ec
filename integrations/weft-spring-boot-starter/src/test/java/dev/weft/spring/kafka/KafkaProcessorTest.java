package dev.weft.spring.kafka;

import static dev.weft.Coroutines.delay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineDump;
import dev.weft.Retry;
import dev.weft.channel.Channel;
import dev.weft.cluster.broker.LocalBroker;
import dev.weft.kafka.ConsumerOptions;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.kafka.autoconfigure.KafkaAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.ListenerExecutionFailedException;

/** A consumer as a bean, on a real broker. */
@Tag("deep")
@ExtendWith(OutputCaptureExtension.class)
class KafkaProcessorTest {
    private static LocalBroker broker;
    private static Admin admin;

    private final Channel<String> events = Channel.unlimited();

    @ImportAutoConfiguration({KafkaAutoConfiguration.class, KafkaProcessorAutoConfiguration.class})
    static class Application {}

    @BeforeAll
    static void startBroker() throws Exception {
        broker = LocalBroker.start(Map.of());
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
    }

    @AfterAll
    static void stopBroker() throws IOException {
        admin.close(Duration.ZERO);
        broker.close();
    }

    private static ConfigurableApplicationContext start(String topic, KafkaProcessor processor, String... properties) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .initializers((GenericApplicationContext context) -> {
                    context.registerBean("orders", KafkaProcessor.class, () -> processor);
                    context.registerBean(MeterRegistry.class, () -> new SimpleMeterRegistry());
                })
                .properties(
                        "logging.level.kafka=error",
                        "logging.level.org.apache.kafka=error",
                        "logging.level.state.change=error",
                        "spring.kafka.bootstrap-servers=" + broker.address(),
                        "spring.kafka.consumer.group-id=" + topic,
                        "spring.kafka.consumer.auto-offset-reset=earliest")
                .properties(properties)
                .run();
    }

    private static void createTopics(String... names) throws Exception {
        for (String name : names) {
            admin.createTopics(List.of(new NewTopic(name, 1, (short) 1))).all().get();
        }
    }

    @SuppressWarnings("unchecked")
    private static KafkaTemplate<Object, Object> templateOf(ConfigurableApplicationContext application) {
        return application.getBean(KafkaTemplate.class);
    }

    private static void send(ConfigurableApplicationContext application, String topic, String... values)
            throws Exception {
        for (String value : values) {
            templateOf(application).send(topic, "key", value).get();
        }
    }

    private static long committed(String topic) throws Exception {
        return admin.listConsumerGroupOffsets(topic)
                .partitionsToOffsetAndMetadata()
                .get()
                .get(new TopicPartition(topic, 0))
                .offset();
    }

    private static Health healthOf(ConfigurableApplicationContext application) {
        return application.getBean(HealthIndicator.class).health(true);
    }

    private static void eventually(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            delay(20);
        }
    }

    @Test
    void startsWithTheApplicationAndDrainsWhenThatCloses() throws Exception {
        createTopics("drained");
        var gate = CompletableDeferred.<Boolean>create();
        var application = start(
                "drained",
                KafkaProcessor.<String, String>of(List.of("drained"), 4, record -> {
                    events.send(record.value() + " begins");
                    gate.await();
                    events.send(record.value() + " ends");
                }),
                "weft.shutdown.grace=1m");
        send(application, "drained", "first", "second");

        assertThat(events.receive()).isEqualTo("first begins");
        assertThat(healthOf(application).getStatus()).isEqualTo(Status.UP);
        var meters = application.getBean(MeterRegistry.class);
        assertThat(meters.get("weft.kafka.records.active").gauge().value()).isOne();
        var closed = CompletableFuture.runAsync(application::close);
        eventually(() -> CoroutineDump.all().toString().contains("letRunningRecordsFinish"));
        gate.complete(true);
        closed.get();

        events.close();
        assertThat(events.toList()).containsExactly("first ends");
        assertThat(committed("drained")).isOne();
    }

    @Test
    void aConsumerThatDiesTurnsHealthDownAndNamesItsRecord(CapturedOutput log) throws Exception {
        createTopics("dying");
        try (var application = start("dying", KafkaProcessor.<String, String>of(List.of("dying"), 4, record -> {
            if (record.value().equals("secret")) {
                throw new IOException("cannot ship secret");
            }
        }))) {
            send(application, "dying", "fine", "secret");
            eventually(() -> healthOf(application).getStatus().equals(Status.DOWN));

            assertThat(healthOf(application).getDetails()).isEqualTo(Map.of("orders", "failed at dying-0@1"));
            assertThat(log).contains("consumer 'orders' has died: The record at topic dying, partition 0, offset 1");
            assertThat(committed("dying")).isOne();
        }
    }

    @Test
    void aDeadLetterHasTheHeadersThatSpringKafkaWrites() throws Exception {
        createTopics("letters", "letters-dlt");
        var failure = new ListenerExecutionFailedException("declined", "own group", new IOException("no money"));
        var original = CompletableDeferred.<ConsumerRecord<String, String>>create();
        var processor = KafkaProcessor.<String, String>of(List.of("letters"), 4, record -> {
                    original.complete(record);
                    throw failure;
                })
                .config("group.id", "own group")
                .options(ConsumerOptions.defaults().deadLetters(Retry.times(0)));
        try (var application = start("letters", processor)) {
            send(application, "letters", "order");
            new DeadLetterPublishingRecoverer(templateOf(application)).accept(original.await(), failure);

            List<Map<String, String>> letters = new ArrayList<>();
            ConsumerFactory<?, ?> consumers = application.getBean(ConsumerFactory.class);
            try (var reader = consumers.createConsumer()) {
                reader.assign(List.of(new TopicPartition("letters-dlt", 0)));
                while (letters.size() < 2) {
                    reader.poll(Duration.ofSeconds(1)).forEach(letter -> letters.add(headersOf(letter)));
                }
            }
            assertThat(letters.getFirst()).hasSize(10).isEqualTo(letters.getLast());
        }
    }

    /** Each library words the failure in its own way. */
    private static Map<String, String> headersOf(ConsumerRecord<?, ?> letter) {
        Map<String, String> headers = new TreeMap<>();
        letter.headers()
                .forEach(header -> headers.put(
                        header.key(),
                        header.key().matches(".*(message|stacktrace)")
                                ? "text"
                                : HexFormat.of().formatHex(header.value())));
        return headers;
    }

    @Test
    void aMistakeInTheConfigStopsTheStart() {
        var processor = KafkaProcessor.<String, String>of(List.of("any"), 1, _ -> {});

        assertThatThrownBy(() -> start("", processor))
                .hasStackTraceContaining("'orders' cannot start")
                .hasStackTraceContaining("needs a group.id");
        assertThatThrownBy(() -> KafkaProcessor.of(List.of("any"), 0, _ -> {})).hasMessageContaining("concurrency");
    }

    @Test
    void followsSpringsSwitchForListeners() {
        var processor = KafkaProcessor.<String, String>of(List.of("any"), 1, _ -> {});

        try (var application = start("off", processor, "spring.kafka.listener.auto-startup=false")) {
            assertThat(application.getBean(KafkaProcessors.class).isRunning()).isFalse();
        }
    }
}
