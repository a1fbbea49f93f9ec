package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.kafka.Topic.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import brave.Tracing;
import brave.handler.MutableSpan;
import brave.handler.SpanHandler;
import brave.propagation.TraceContext;
import dev.weft.Job;
import dev.weft.Retry;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BravePropagator;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.brave.bridge.W3CPropagation;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class TelemetryTest extends BrokerTest {
    @BothProtocols
    void metricsShowTheLagWhatRunsAndWaitsAndEachOutcome(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(1).write(0, 100, i -> "key" + i);
        Topic letters = cluster.newTopic(1);
        var registry = new SimpleMeterRegistry();
        var options = KafkaTelemetry.withMetrics(OPTIONS.readAhead(5), registry)
                .deadLetters(Retry.times(0), _ -> letters.name());
        coroutineScope(() -> {
            Job consumer = consume(topic, topic.config(protocol, "max.poll.records", 10), 3, options, record -> {
                switch (record.value()) {
                    case "0", "1" -> {}
                    case "2" -> throw new IOException("declined");
                    default -> hang("handler");
                }
            });
            nextEvents(3);
            eventually(() -> {
                Gauge lag = registry.find("kafka.consumer.fetch.manager.records.lag")
                        .gauge();
                double waiting =
                        registry.get("weft.kafka.records.waiting").gauge().value();
                return lag != null && lag.value() > 0 && lag.value() + waiting == 100 - 6;
            });
            assertThat(registry.get("weft.kafka.records.active")
                            .tag("group", topic.name())
                            .gauge()
                            .value())
                    .isEqualTo(3);
            consumer.cancel();
        });

        assertThat(registry.getMeters())
                .as("all but the timers have gone")
                .extracting(meter -> meter.getId().getTag("outcome") + " "
                        + meter.measure().iterator().next().getValue())
                .containsExactlyInAnyOrder("finished 2.0", "dead-letter 1.0", "cancelled 3.0");
    }

    @Test
    void aHandlersSpanContinuesTheTraceThatSendHasWritten() throws Exception {
        Topic topic = cluster.newTopic(1);
        Map<String, MutableSpan> spans = new ConcurrentHashMap<>();
        try (Tracing brave = Tracing.newBuilder()
                .propagationFactory(new W3CPropagation())
                .supportsJoin(false)
                .traceId128Bit(true)
                .addSpanHandler(new SpanHandler() {
                    @Override
                    public boolean end(TraceContext context, MutableSpan span, Cause cause) {
                        spans.put(span.name().replace(topic.name(), "topic"), span);
                        return true;
                    }
                })
                .build()) {
            var tracer = new BraveTracer(brave.tracer(), new BraveCurrentTraceContext(brave.currentTraceContext()));
            var propagator = new BravePropagator(brave);
            var registry = ObservationRegistry.create();
            registry.observationConfig()
                    .observationHandler(new ObservationHandler.FirstMatchingCompositeObservationHandler(
                            new PropagatingSenderTracingObservationHandler<>(tracer, propagator),
                            new PropagatingReceiverTracingObservationHandler<>(tracer, propagator),
                            new DefaultTracingObservationHandler(tracer)));
            var record = new ProducerRecord<>(topic.name(), "key", "value");
            Observation.start("checkout", registry).scoped(() -> Kafka.send(cluster.producer, record));
            assertThat(record.headers())
                    .as("the caller's record, which it may send again")
                    .isEmpty();

            assertThatThrownBy(() -> Kafka.process(
                            topic.config(Protocol.CONSUMER),
                            topic.names(),
                            1,
                            KafkaTelemetry.withTracing(OPTIONS, registry),
                            received -> {
                                events.send(new String(
                                        received.headers()
                                                .lastHeader("traceparent")
                                                .value(),
                                        UTF_8));
                                events.send(tracer.currentSpan().context().spanId());
                                throw new IOException("declined");
                            }))
                    .hasRootCauseMessage("declined");
        }

        MutableSpan send = spans.get("send topic");
        MutableSpan process = spans.get("process topic");
        assertThat(send.parentId()).isNotNull();
        assertThat(otherEvents()).containsExactly("00-" + send.traceId() + "-" + send.id() + "-01", process.id());
        assertThat(List.of(process.traceId(), process.parentId())).containsExactly(send.traceId(), send.id());
        assertThat(process.error()).hasMessage("declined");
    }
}
