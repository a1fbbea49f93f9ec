package dev.weft.ledger;

import static org.springframework.transaction.event.TransactionPhase.AFTER_ROLLBACK;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

/** Runs numbered transactions, and keeps what Spring's listeners hear of them. */
class Ledger {
    record Began(int number) {}

    private final Collection<Integer> committed = new ConcurrentLinkedQueue<>();
    private final Collection<Integer> rolledBack = new ConcurrentLinkedQueue<>();
    private final ApplicationEventPublisher events;

    Ledger(ApplicationEventPublisher events) {
        this.events = events;
    }

    @Transactional
    void transaction(int number, Runnable body) {
        events.publishEvent(new Began(number));
        body.run();
    }

    /** Spring changes the connection's settings for this one, and must put them back. */
    @Transactional(isolation = Isolation.REPEATABLE_READ)
    void isolated(int number, Runnable body) {
        transaction(number, body);
    }

    @Transactional(readOnly = true)
    void reading(Runnable body) {
        body.run();
    }

    @TransactionalEventListener
    void afterCommit(Began began) {
        committed.add(began.number());
    }

    @TransactionalEventListener(phase = AFTER_ROLLBACK)
    void afterRollback(Began began) {
        rolledBack.add(began.number());
    }

    List<Integer> committed() {
        return List.copyOf(committed);
    }

    List<Integer> rolledBack() {
        return List.copyOf(rolledBack);
    }

    void forget() {
        committed.clear();
        rolledBack.clear();
    }
}
