package dev.weft.spring;

import dev.weft.ThreadContextElement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Refuses a coroutine the database while a transaction that it was launched in is open. That transaction belongs to
 * another thread, so the coroutine's work would not roll back with it, and could wait for its locks or its connection.
 */
final class TransactionGuard {
    /** The transactions that the current coroutine, or one of its ancestors, was launched in. */
    private static final ThreadLocal<@Nullable List<Transaction>> ENCLOSING = new ThreadLocal<>();

    /** Bound while a transaction with {@code REQUIRES_NEW} begins, and so before it counts as active. */
    private static final ScopedValue<Boolean> BEGINNING_INDEPENDENT = ScopedValue.newInstance();

    private TransactionGuard() {}

    /** What a coroutine that is launched now has to know. */
    static @Nullable ThreadContextElement<?> capture() {
        Transaction own = Transaction.current();
        List<Transaction> inherited = ENCLOSING.get();
        if (own == null && inherited == null) {
            return null;
        }
        List<Transaction> open = Stream.concat(
                        Stream.ofNullable(own), inherited == null ? Stream.empty() : inherited.stream())
                .filter(transaction -> transaction.open)
                .toList();
        return open.isEmpty() ? null : new Enclosing(open);
    }

    /** A transaction of the coroutine's own has passed {@link #begin}, and may take its connection late. */
    static void checkConnection() {
        if (!BEGINNING_INDEPENDENT.isBound() && !TransactionSynchronizationManager.isActualTransactionActive()) {
            refuseIfEnclosed();
        }
    }

    /** Begins a transaction, if it is explicitly independent or there is none to escape from. */
    static void begin(TransactionDefinition definition, ScopedValue.CallableOp<?, Throwable> begin) throws Throwable {
        if (definition.getPropagationBehavior() == TransactionDefinition.PROPAGATION_REQUIRES_NEW) {
            ScopedValue.where(BEGINNING_INDEPENDENT, true).call(begin);
        } else {
            refuseIfEnclosed();
            begin.call();
        }
    }

    /** Lifts the refusal before the callbacks that follow a commit, which may launch coroutines or wait for them. */
    static void committed() {
        Transaction own = Transaction.current();
        if (own != null) {
            own.open = false;
        }
    }

    private static void refuseIfEnclosed() {
        List<Transaction> enclosing = ENCLOSING.get();
        if (enclosing == null) {
            return;
        }
        for (Transaction transaction : enclosing) {
            if (transaction.open) {
                throw new IllegalTransactionStateException("This coroutine was launched inside " + transaction
                        + ", which is still open. A transaction stays on its thread, so the coroutine's statements"
                        + " would not roll back with it. Run them in the transaction's own code, outside async, launch"
                        + " and flowOn; or launch the coroutine before the transaction begins or after it ends; or give"
                        + " the coroutine an independent transaction, with"
                        + " @Transactional(propagation = REQUIRES_NEW) or a TransactionTemplate set to"
                        + " PROPAGATION_REQUIRES_NEW. For background work that the transaction does not wait for,"
                        + " launch with ContextPropagator.none()");
            }
        }
    }

    /** Tells other threads whether a transaction is still open. */
    private static final class Transaction implements TransactionSynchronization {
        private final @Nullable String name = TransactionSynchronizationManager.getCurrentTransactionName();
        volatile boolean open = true;

        static @Nullable Transaction current() {
            if (!TransactionSynchronizationManager.isActualTransactionActive()
                    || !TransactionSynchronizationManager.isSynchronizationActive()) {
                return null;
            }
            for (TransactionSynchronization known : TransactionSynchronizationManager.getSynchronizations()) {
                if (known instanceof Transaction transaction) {
                    return transaction;
                }
            }
            var transaction = new Transaction();
            TransactionSynchronizationManager.registerSynchronization(transaction);
            return transaction;
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }

        @Override
        public void afterCompletion(int status) {
            open = false;
        }

        @Override
        public String toString() {
            return name == null ? "a transaction" : "the transaction " + name;
        }
    }

    private record Enclosing(List<Transaction> transactions)
            implements ThreadContextElement<@Nullable List<Transaction>> {
        private static final Key<Enclosing> KEY = new Key<>("EnclosingTransactions");

        @Override
        public Key<?> key() {
            return KEY;
        }

        @Override
        public @Nullable List<Transaction> updateThreadContext() {
            List<Transaction> previous = ENCLOSING.get();
            ENCLOSING.set(transactions);
            return previous;
        }

        @Override
        public void restoreThreadContext(@Nullable List<Transaction> previous) {
            ENCLOSING.set(previous);
        }
    }
}
