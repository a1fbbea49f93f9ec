package dev.weft.shop;

import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.channel.Channel;
import dev.weft.channel.Overflow;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableSharedFlow;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.TransactionException;

/** The background worker, which ships orders and tells their customers. The database is its queue. */
@Service
class Shipping {
    record Event(String customer, String text) {}

    private static final Logger LOG = LoggerFactory.getLogger(Shipping.class);
    private static final Event CLOSED = new Event("", "closed");

    /** A server learns that a client has gone only when it writes. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    private final Channel<Boolean> wakeUps = Channel.conflated();
    private final MutableSharedFlow<Event> events = MutableSharedFlow.create(0, 1000, Overflow.DROP_OLDEST);
    private final CoroutineScope scope;
    private final Orders orders;

    Shipping(CoroutineScope scope, Orders orders) {
        this.scope = scope;
        this.orders = orders;
    }

    @EventListener(ApplicationStartedEvent.class)
    void start() {
        wakeUp();
        scope.launch(new CoroutineName("shipping"), () -> {
            for (var _ : wakeUps) {
                shipAll();
            }
        });
    }

    /** Ends the streams, and lets the worker finish its round within the scope's grace. */
    @EventListener(ContextClosedEvent.class)
    void stop() {
        wakeUps.close();
        events.tryEmit(CLOSED);
    }

    void wakeUp() {
        var _ = wakeUps.trySend(true);
    }

    Flow<Event> eventsOf(String customer) {
        var listening = new Event(customer, "listening");
        return events.onSubscription(out -> out.emit(listening))
                .merge(Flow.interval(HEARTBEAT).map(_ -> listening))
                .takeWhile(event -> !event.equals(CLOSED))
                .filter(event -> event.customer().equals(customer));
    }

    private void shipAll() {
        try {
            for (Orders.Order order : orders.unshipped()) {
                orders.markShipped(order);
                events.emit(new Event(order.customer(), "shipped order " + order.id()));
            }
        } catch (DataAccessException | TransactionException failure) {
            LOG.warn("Could not ship; the next order brings another try", failure);
        }
    }
}
