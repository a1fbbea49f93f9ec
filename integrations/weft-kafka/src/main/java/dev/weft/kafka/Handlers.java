package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;

import dev.weft.ThrowingConsumer;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The body of {@link Kafka#process}: starts a coroutine for each record, as the backlog allows. */
final class Handlers<K extends @Nullable Object, V extends @Nullable Object> {
    private final Settings settings;
    private final Backlog<Decoded<K, V>> backlog;
    private final ThrowingConsumer<? super ConsumerRecord<K, V>, ?> handler;

    Handlers(Settings settings, int concurrency, ThrowingConsumer<? super ConsumerRecord<K, V>, ?> handler) {
        this.settings = settings;
        this.handler = handler;
        backlog = Backlog.byKey(settings, concurrency);
    }

    void run() {
        Member.<K, V>serve(settings, backlog, deadLetters -> {
            while (backlog.take() instanceof KeyedQueue.Entry<Decoded<K, V>> next) {
                Ticket ticket = next.ticket();
                launch(() -> handle(ticket, next.content(), deadLetters))
                        .invokeOnCompletion(_ -> backlog.handlerEnded(ticket));
            }
            Drain.letRunningRecordsFinish(settings, backlog);
            currentJob().cancelChildren();
        });
    }

    private void handle(Ticket ticket, Decoded<K, V> content, @Nullable DeadLetters deadLetters) {
        if (!backlog.attach(ticket, currentJob())) {
            return;
        }
        switch (content) {
            case Decoded.Valid<K, V> valid ->
                ticket.attempt(
                        deadLetters == null ? "failed" : "failed, and did not become a dead letter",
                        () -> monitored(valid, deadLetters, settings.monitors));
            case Decoded.Unreadable<K, V> unreadable -> unreadable.divert(ticket, settings.options, deadLetters);
        }
        backlog.finish(ticket);
    }

    /** Returns the failure that has been sent as a dead letter, if there is one. */
    private @Nullable Exception monitored(
            Decoded.Valid<K, V> valid, @Nullable DeadLetters deadLetters, List<Monitor> monitors) throws Exception {
        if (!monitors.isEmpty()) {
            return monitors.getFirst()
                    .around(valid.record(), () -> monitored(valid, deadLetters, monitors.subList(1, monitors.size())));
        }
        if (deadLetters != null && valid.bytes() != null) {
            return deadLetters.handle(valid.bytes(), () -> handler.accept(valid.record()));
        }
        coroutineScope(() -> handler.accept(valid.record())); // the monitors must see its children end too
        return null;
    }
}
