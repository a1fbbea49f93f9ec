package dev.weft.kafka;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;

import dev.weft.ThrowingConsumer;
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
        Member.<K, V>serve(settings, backlog, () -> {
            while (backlog.take() instanceof KeyedQueue.Entry<Decoded<K, V>> next) {
                Ticket ticket = next.ticket();
                launch(() -> handle(ticket, next.content())).invokeOnCompletion(_ -> backlog.handlerEnded(ticket));
            }
            currentJob().cancelChildren();
        });
    }

    private void handle(Ticket ticket, Decoded<K, V> content) {
        if (!backlog.attach(ticket, currentJob())) {
            return;
        }
        switch (content) {
            case Decoded.Valid<K, V> valid -> ticket.attempt("failed", () -> handler.accept(valid.record()));
            case Decoded.Unreadable<K, V> unreadable -> unreadable.divert(ticket, settings.options);
        }
        backlog.finish(ticket);
    }
}
