package dev.weft.kafka;

import dev.weft.flow.FlowCollector;
import org.jspecify.annotations.Nullable;

/** The body of {@link Kafka#records}. */
final class RecordFlow {
    private RecordFlow() {}

    static <K extends @Nullable Object, V extends @Nullable Object> void emitAll(
            Settings settings, FlowCollector<ReceivedRecord<K, V>> collector) {
        Backlog<Decoded<K, V>> backlog = Backlog.inArrivalOrder(settings);
        Member.<K, V>serve(settings, backlog, deadLetters -> {
            while (backlog.take() instanceof KeyedQueue.Entry<Decoded<K, V>> next) {
                Ticket ticket = next.ticket();
                switch (next.content()) {
                    case Decoded.Valid<K, V> valid ->
                        collector.emit(new ReceivedRecord<>(valid.record(), () -> backlog.finish(ticket)));
                    case Decoded.Unreadable<K, V> unreadable -> {
                        unreadable.divert(ticket, settings.options, deadLetters);
                        backlog.finish(ticket);
                    }
                }
            }
            Drain.letRunningRecordsFinish(settings, backlog);
        });
    }
}
