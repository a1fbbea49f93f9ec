package dev.weft.spring.jdbc;

import org.jspecify.annotations.Nullable;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * A transaction on another thread, as the children that were launched in it see it.
 *
 * @param manager null if it is no bean
 * @param ofTest set if the transaction is a test's, which its children share
 */
record LauncherTransaction(
        @Nullable String name,
        @Nullable PlatformTransactionManager manager,
        @Nullable TestConnections ofTest) {
    IllegalTransactionStateException refusal() {
        return new IllegalTransactionStateException("This coroutine was launched inside "
                + (name == null || name.isEmpty() ? "a transaction" : "the transaction " + name)
                + ". A transaction stays on its thread, so the coroutine's statements"
                + " would not roll back with it. Run them in the transaction's own code, outside async, launch"
                + " and flowOn; or launch the coroutine before the transaction begins or after it ends; or give"
                + " the coroutine an independent transaction, with"
                + " @Transactional(propagation = REQUIRES_NEW) or a TransactionTemplate set to"
                + " PROPAGATION_REQUIRES_NEW. For background work that the transaction does not wait for,"
                + " launch it in the CoroutineScope bean, or with ContextPropagator.none()");
    }
}
