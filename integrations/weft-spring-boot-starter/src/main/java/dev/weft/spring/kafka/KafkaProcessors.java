package dev.weft.spring.kafka;

import static dev.weft.Coroutines.coroutineScope;

import dev.weft.CancelledError;
import dev.weft.CompletableJob;
import dev.weft.CoroutineDump;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.flow.Flow;
import dev.weft.kafka.ConsumerOptions;
import dev.weft.kafka.Kafka;
import dev.weft.kafka.RecordFailedException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.SmartLifecycle;

/** Runs the application's {@link KafkaProcessor}s from its start to its stop, and knows which have died. */
final class KafkaProcessors implements SmartLifecycle {
    private static final Log LOG = LogFactory.getLog(KafkaProcessors.class);

    /** That of Spring Kafka's listeners: they start after the web server, and stop before it and the scope bean. */
    private static final int PHASE = DEFAULT_PHASE - 100;

    /** Beyond the grace: a commit before the cancellation, one after it, and the handlers' cleanup. */
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(15);

    /** What all consumers have in common. */
    record Setup(
            Supplier<Map<String, Object>> config,
            UnaryOperator<ConsumerOptions> telemetry,
            Duration grace,
            boolean startsByItself) {}

    private record Run(CoroutineScope scope, CompletableJob stopping) {}

    private final ListableBeanFactory beans;
    private final Setup setup;
    private final Map<String, String> deaths = new ConcurrentSkipListMap<>();
    private volatile @Nullable Run run;

    KafkaProcessors(ListableBeanFactory beans, Setup setup) {
        this.beans = beans;
        this.setup = setup;
    }

    /** Why each consumer that has died did, by the name of its bean. */
    Map<String, String> deaths() {
        return deaths;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    @Override
    public boolean isAutoStartup() {
        return setup.startsByItself;
    }

    @Override
    public boolean isRunning() {
        return run != null;
    }

    /** A mistake in any consumer's config stops the application before one has started. */
    @Override
    public void start() {
        var stopping = CompletableJob.create();
        Flow<Boolean> signal = Flow.flow(out -> {
            stopping.join();
            out.emit(true);
        });
        Map<String, Runnable> calls = new LinkedHashMap<>();
        beans.getBeansOfType(KafkaProcessor.class).forEach((name, processor) -> {
            var config = new HashMap<>(setup.config.get());
            config.putAll(processor.config);
            ConsumerOptions options = setup.telemetry.apply(processor.options).drainOn(signal, setup.grace);
            try {
                var _ = Kafka.records(config, processor.topics, options); // checks them, and connects to nothing
            } catch (RuntimeException refusal) {
                throw new IllegalStateException(
                        "The Kafka consumer '" + name + "' cannot start. Check spring.kafka.consumer.*: "
                                + refusal.getMessage(),
                        refusal);
            }
            calls.put(name, () -> processor.call.process(config, options));
        });
        var scope = CoroutineScope.supervised();
        deaths.clear();
        run = new Run(scope, stopping);
        calls.forEach((name, call) -> scope.launch(
                new CoroutineName(name)
                        .plus(CoroutineExceptionHandler.of((_, failure) ->
                                LOG.error("A coroutine of the Kafka consumer '" + name + "' failed", failure))),
                () -> watch(name, call)));
    }

    private void watch(String name, Runnable call) {
        try {
            coroutineScope(call::run);
        } catch (CancelledError stopped) {
            throw stopped;
        } catch (RuntimeException | Error failure) {
            LOG.error("The Kafka consumer '" + name + "' has died: " + failure.getMessage(), failure);
            // A failure's own words may quote the record, and health is more public than the log.
            deaths.put(
                    name,
                    failure instanceof RecordFailedException record
                            ? "failed at " + record.topic() + "-" + record.partition() + "@" + record.offset()
                            : "failed with " + failure.getClass().getName());
        }
    }

    @Override
    public void stop() {
        if (run instanceof Run ending) {
            ending.stopping.complete();
            if (!ending.scope.shutdown(setup.grace.plus(TIME_TO_LEAVE), Duration.ZERO)) {
                LOG.warn("Kafka consumers have not ended after their drain:\n" + CoroutineDump.of(ending.scope));
            }
            run = null;
        }
    }
}
