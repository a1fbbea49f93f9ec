package dev.weft.spring.web;

import dev.weft.flow.Flow;
import dev.weft.flow.SharedFlow;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Ends the flows that are being sent once the application begins to close, so that the web server need not wait out its
 * whole grace for them. Only a hot flow is known to be endless. For the others, the media type tells what is likely.
 */
final class ResponseShutdown implements ApplicationListener<ContextClosedEvent> {
    private static final MimeType EVENTS = new MimeType("text", "event-stream");

    private final ApplicationContext application;
    private final Duration eventsGrace;
    private final Duration streamsGrace;
    private final Sinks.One<Boolean> closing = Sinks.one();

    ResponseShutdown(ApplicationContext application, Duration eventsGrace, Duration streamsGrace) {
        this.application = application;
        this.eventsGrace = eventsGrace;
        this.streamsGrace = streamsGrace;
    }

    /** The closing of a child context is published here too. */
    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext().equals(application)) {
            var _ = closing.tryEmitValue(true);
        }
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    /** The flow's values until its grace is over. The supplier gives null for a response that is no stream. */
    Flux<?> limit(Flow<?> flow, Flux<?> values, Supplier<@Nullable MimeType> responseType) {
        return values.takeUntilOther(closing.asMono().flatMap(_ -> endOf(flow, responseType.get())));
    }

    /** A client of events connects again. Any other has to see that its response is not whole. */
    private Mono<?> endOf(Flow<?> flow, @Nullable MimeType type) {
        boolean hot = flow instanceof SharedFlow;
        if (type != null && EVENTS.equalsTypeAndSubtype(type)) {
            return Mono.delay(hot ? Duration.ZERO : eventsGrace);
        }
        if (!hot && (type == null || MimeTypeUtils.APPLICATION_JSON.equalsTypeAndSubtype(type))) {
            return Mono.never();
        }
        return Mono.delay(hot ? Duration.ZERO : streamsGrace)
                .then(
                        Mono.error(
                                () -> new CancellationException(
                                        "The application is shutting down, and the response has had its grace (weft.shutdown.streams)")));
    }
}
