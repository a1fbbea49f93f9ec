package dev.weft.spring.jdbc;

import static org.springframework.transaction.support.TransactionSynchronizationManager.bindResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.hasResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.unbindResource;

import dev.weft.spring.support.Proxies;
import jakarta.persistence.EntityManager;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.JpaTransactionManager;

/**
 * Shows the launcher's transaction to the JDBC and JPA managers on a child's thread, as one that refuses every use.
 *
 * <p>A manager tells no listener the propagation of a {@code TransactionTemplate}, and its methods are final. But with
 * a transaction in place, it makes the distinction itself: {@code REQUIRES_NEW} suspends the placeholder and begins,
 * while all else joins it and is refused.
 */
final class TransactionPlaceholders {
    private TransactionPlaceholders() {}

    /** Returns those that it has bound, by their keys. */
    static Map<Object, Object> bind(LauncherTransaction transaction) {
        Map<Object, Object> bound = new HashMap<>();
        if (transaction.manager() instanceof DataSourceTransactionManager jdbc) {
            bindIfFree(jdbc.getDataSource(), new OfConnection(transaction), bound);
        } else if (Libraries.JPA && transaction.manager() instanceof JpaTransactionManager jpa) {
            bindIfFree(jpa.getDataSource(), new OfConnection(transaction), bound);
            bindIfFree(jpa.getEntityManagerFactory(), new OfEntityManager(transaction, jpa), bound);
        }
        return bound;
    }

    static void unbind(Map<Object, Object> bound) {
        bound.forEach((key, placeholder) -> {
            if (placeholder.equals(getResource(key))) {
                unbindResource(key);
            }
        });
    }

    /** A bound thread may have a transaction of its own. */
    private static void bindIfFree(@Nullable Object key, Object placeholder, Map<Object, Object> bound) {
        if (key != null && !hasResource(key)) {
            bindResource(key, placeholder);
            bound.put(key, placeholder);
        }
    }

    private static final class OfConnection extends ConnectionHolder {
        OfConnection(LauncherTransaction transaction) {
            super(() -> {
                throw transaction.refusal();
            });
            setTransactionActive(true);
            setSynchronizedWithTransaction(true);
        }
    }

    static final class OfEntityManager extends EntityManagerHolder {
        OfEntityManager(LauncherTransaction transaction, JpaTransactionManager manager) {
            super(Proxies.implementing(interfaceOf(manager), (_, method, _) -> switch (method.getName()) {
                // The manager asks it only whether it is active or marked for rollback.
                case "getTransaction" -> Proxies.implementing(method.getReturnType(), (_, _, _) -> false);
                case "toString" -> "The EntityManager of another thread's transaction";
                default -> throw transaction.refusal();
            }));
            setTransactionActive(true);
            setSynchronizedWithTransaction(true);
        }

        /** A shared {@code EntityManager} calls the methods of the vendor's interface, such as Hibernate's. */
        private static Class<? extends EntityManager> interfaceOf(JpaTransactionManager manager) {
            Class<? extends EntityManager> vendors =
                    manager.getEntityManagerFactory() instanceof EntityManagerFactoryInfo info
                            ? info.getEntityManagerInterface()
                            : null;
            return vendors != null ? vendors : EntityManager.class;
        }
    }
}
