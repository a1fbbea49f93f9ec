package dev.weft.spring.jdbc;

import static org.springframework.transaction.TransactionDefinition.PROPAGATION_SUPPORTS;

import dev.weft.spring.support.Proxies;
import java.sql.Connection;
import java.util.IdentityHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The connections of a {@code @Transactional} test, lent to its children. In production these would run in no
 * transaction, so they are not refused. They see the test's rows, and theirs are rolled back with the test's.
 */
final class TestConnections {
    private static final ScopedValue<Boolean> INDEPENDENT = ScopedValue.newInstance();

    private final IdentityHashMap<DataSource, Connection> connections = new IdentityHashMap<>();

    private final TransactionExecution ofTest;

    private TestConnections(TransactionExecution ofTest) {
        this.ofTest = ofTest;
    }

    static boolean isTestTransactionActive() {
        return TestTransaction.isActive();
    }

    /** Called on the test's thread. Null if the launcher would be in a transaction in production too. */
    static @Nullable TestConnections share(TransactionExecution ofTest) {
        if (CurrentMethod.needsTransaction()) {
            return null;
        }
        if (ofTest instanceof TransactionStatus status && !status.isRollbackOnly()) {
            status.flush(); // a child has an EntityManager of its own
        }
        var shared = new TestConnections(ofTest);
        TransactionSynchronizationManager.getResourceMap().forEach((key, resource) -> {
            if (resource instanceof ConnectionHolder holder
                    && DataSourceDecorator.originalOf(key) instanceof DataSource dataSource) {
                shared.connections.put(dataSource, DataSourceDecorator.undecorated(holder.getConnection()));
            }
        });
        return shared;
    }

    /** Makes a call that is to have connections of its own. */
    static @Nullable Object withoutLending(ScopedValue.CallableOp<@Nullable Object, Throwable> call) throws Throwable {
        return ScopedValue.where(INDEPENDENT, true).call(call);
    }

    /** The test's connection, whose transaction the borrower can neither end nor change. Null once it has ended. */
    @Nullable
    Connection lend(DataSource dataSource) {
        Connection connection = connections.get(dataSource);
        if (connection == null || INDEPENDENT.isBound() || ofTest.isCompleted()) {
            return null;
        }
        return Proxies.implementing(Connection.class, (self, method, arguments) -> switch (method.getName()) {
            case "commit", "close", "setAutoCommit", "setReadOnly", "setTransactionIsolation" -> null;
            case "equals" -> Proxies.isSame(self, arguments[0]);
            case String name when name.equals("rollback") && arguments == null -> null;
            default -> AopUtils.invokeJoinpointUsingReflection(connection, method, arguments);
        });
    }

    /** Spring shows the innermost {@code @Transactional} method only to subclasses. */
    private abstract static class CurrentMethod extends TransactionAspectSupport {
        static boolean needsTransaction() {
            TransactionInfo method = currentTransactionInfo();
            return method != null
                    && method.getTransactionAttribute() instanceof TransactionAttribute attribute
                    && attribute.getPropagationBehavior() != PROPAGATION_SUPPORTS;
        }
    }
}
