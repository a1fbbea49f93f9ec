package dev.weft.spring.jdbc;

import static org.springframework.transaction.support.TransactionSynchronizationManager.getCurrentTransactionName;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;

import dev.weft.ThreadContextElement;
import dev.weft.spring.jdbc.ThreadTransaction.Phase;
import java.sql.Connection;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Refuses the database to a child that was launched in a transaction. That transaction belongs to another thread, so the
 * child's work would not roll back with it, and could wait for its locks or its connection.
 *
 * <p>The launch alone decides, so the answer never depends on timing. A child is refused for as long as it lives. Work
 * that is launched in a scope of its own, such as the scope bean, is no part of the transaction, and is never refused.
 */
final class TransactionGuard {
    private static final ThreadLocal<@Nullable LauncherTransaction> ENCLOSING = new ThreadLocal<>();

    private TransactionGuard() {}

    /** What a coroutine that is launched now has to know. */
    static @Nullable ThreadContextElement<?> capture() {
        LauncherTransaction transaction = openOnThisThread();
        return transaction == null ? null : new Enclosing(transaction);
    }

    /** The transaction that the caller, or one of its ancestors, was launched in. */
    static @Nullable LauncherTransaction enclosing() {
        return ENCLOSING.get();
    }

    /** Throws if the caller is such a child, unless it is in a transaction of its own. */
    static void check() {
        LauncherTransaction enclosing = ENCLOSING.get();
        if (enclosing != null && enclosing.ofTest() == null && !hasOwnTransaction(enclosing)) {
            throw enclosing.refusal();
        }
    }

    /** Null unless the caller is the child of a test that has a transaction on this data source. */
    static @Nullable Connection connectionOfTest(DataSource dataSource) {
        LauncherTransaction enclosing = ENCLOSING.get();
        return enclosing != null && enclosing.ofTest() instanceof TestConnections test ? test.lend(dataSource) : null;
    }

    /** Spring counts a transaction as active that has merely joined a placeholder, but does not begin it. */
    private static boolean hasOwnTransaction(LauncherTransaction enclosing) {
        ThreadTransaction own = ThreadTransaction.innermost();
        return own != null
                ? own.phase == Phase.BEGINNING || isActualTransactionActive()
                : enclosing.manager() == null && isActualTransactionActive();
    }

    /** The callbacks that follow a commit are outside the transaction. */
    private static @Nullable LauncherTransaction openOnThisThread() {
        LauncherTransaction inherited = ENCLOSING.get();
        ThreadTransaction own = ThreadTransaction.innermostSynchronized();
        boolean active = isActualTransactionActive() && isSynchronizationActive();
        if (!active && (own == null || !own.isHidden())) {
            return inherited;
        }
        if (own == null) {
            return inherited != null ? inherited : new LauncherTransaction(getCurrentTransactionName(), null, null);
        }
        if (own.phase != Phase.OPEN) {
            return inherited;
        }
        return new LauncherTransaction(
                own.execution.getTransactionName(),
                own.manager,
                own.belongsToTest() ? TestConnections.share(own.execution) : null);
    }

    /** One coroutine's. */
    private static final class Enclosing implements ThreadContextElement<@Nullable LauncherTransaction> {
        private static final Key<Enclosing> KEY = new Key<>("EnclosingTransaction");

        private final LauncherTransaction transaction;
        private final Launcher launcher = Launcher.current();
        private Map<Object, Object> placeholders = Map.of();

        Enclosing(LauncherTransaction transaction) {
            this.transaction = transaction;
        }

        @Override
        public Key<?> key() {
            return KEY;
        }

        @Override
        public @Nullable LauncherTransaction updateThreadContext() {
            LauncherTransaction previous = ENCLOSING.get();
            if (transaction.ofTest() != null) {
                ENCLOSING.set(transaction);
            } else if (launcher.hasCallerAsChild()) {
                ENCLOSING.set(transaction);
                placeholders = TransactionPlaceholders.bind(transaction);
            }
            return previous;
        }

        @Override
        public void restoreThreadContext(@Nullable LauncherTransaction previous) {
            TransactionPlaceholders.unbind(placeholders);
            ENCLOSING.set(previous);
        }
    }
}
