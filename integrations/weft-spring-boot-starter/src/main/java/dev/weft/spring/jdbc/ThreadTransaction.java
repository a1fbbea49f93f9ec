package dev.weft.spring.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** A transaction that a manager bean has begun on this thread. Only this thread uses it. */
final class ThreadTransaction {
    /**
     * BEGINNING -> OPEN    the manager has bound its resources
     * OPEN -> ENDING       the commit or rollback begins; the callbacks that follow it come next
     */
    enum Phase {
        BEGINNING,
        OPEN,
        ENDING
    }

    private static final ThreadLocal<@Nullable ThreadTransaction> INNERMOST = new ThreadLocal<>();

    final PlatformTransactionManager manager;
    final TransactionExecution execution;
    final @Nullable ThreadTransaction outer = innermost();

    /** The transaction of a test is active for Spring's test support only once it has begun. */
    private final boolean beganInTest = isTestActive();

    Phase phase = Phase.BEGINNING;

    /** What was bound to the thread once it had begun, even if an inner transaction has suspended that since. */
    List<Object> resources = List.of();

    private ThreadTransaction(PlatformTransactionManager manager, TransactionExecution execution) {
        this.manager = manager;
        this.execution = execution;
    }

    /** Spring tells no listener if a synchronization throws before the commit, so completed ones are passed over. */
    static @Nullable ThreadTransaction innermost() {
        ThreadTransaction transaction = INNERMOST.get();
        while (transaction != null && transaction.execution.isCompleted()) {
            transaction = transaction.outer;
        }
        return transaction;
    }

    /** Passes over those that stay out of Spring's synchronization, as Kafka's do. */
    static @Nullable ThreadTransaction innermostSynchronized() {
        ThreadTransaction transaction = innermost();
        while (transaction != null
                && transaction.manager instanceof AbstractPlatformTransactionManager known
                && known.getTransactionSynchronization() == AbstractPlatformTransactionManager.SYNCHRONIZATION_NEVER) {
            transaction = transaction.outer;
        }
        return transaction;
    }

    static TransactionExecutionListener listenerOf(PlatformTransactionManager manager) {
        return new Listener(manager);
    }

    /** Whether it goes on around an inner one that is not synchronized, in which Spring reports no transaction. */
    boolean isHidden() {
        return !equals(innermost())
                && TransactionSynchronizationManager.getResourceMap().values().containsAll(resources);
    }

    /** Whether it is the one that a {@code @Transactional} test runs in. */
    boolean belongsToTest() {
        return !beganInTest && isTestActive();
    }

    private static boolean isTestActive() {
        return Libraries.SPRING_TEST && TestConnections.isTestTransactionActive();
    }

    /** Savepoints come here too, and are left out. */
    private record Listener(PlatformTransactionManager manager) implements TransactionExecutionListener {
        @Override
        public void beforeBegin(TransactionExecution execution) {
            if (execution.isNewTransaction()) {
                INNERMOST.set(new ThreadTransaction(manager, execution));
            }
        }

        @Override
        public void afterBegin(TransactionExecution execution, @Nullable Throwable failure) {
            if (failure != null) {
                forget(execution);
            } else if (find(execution) instanceof ThreadTransaction transaction) {
                transaction.phase = Phase.OPEN;
                transaction.resources = List.copyOf(
                        TransactionSynchronizationManager.getResourceMap().values());
            }
        }

        @Override
        public void beforeCommit(TransactionExecution execution) {
            if (find(execution) instanceof ThreadTransaction transaction) {
                transaction.phase = Phase.ENDING;
            }
        }

        @Override
        public void beforeRollback(TransactionExecution execution) {
            beforeCommit(execution);
        }

        @Override
        public void afterCommit(TransactionExecution execution, @Nullable Throwable failure) {
            forget(execution);
        }

        @Override
        public void afterRollback(TransactionExecution execution, @Nullable Throwable failure) {
            forget(execution);
        }

        private static void forget(TransactionExecution execution) {
            if (find(execution) instanceof ThreadTransaction transaction) {
                INNERMOST.set(transaction.outer);
            }
        }

        private static @Nullable ThreadTransaction find(TransactionExecution execution) {
            ThreadTransaction transaction = innermost();
            return transaction != null && transaction.execution.equals(execution) ? transaction : null;
        }
    }
}
