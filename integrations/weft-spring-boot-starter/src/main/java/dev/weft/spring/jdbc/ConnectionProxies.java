package dev.weft.spring.jdbc;

import dev.weft.spring.support.Proxies;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.jdbc.datasource.ConnectionProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/** Lets Spring go on seeing through the connections of its own data sources, which are {@link ConnectionProxy}s. */
final class ConnectionProxies {
    private ConnectionProxies() {}

    /** Whether it hands out the current transaction's connection, which another bean has decorated already. */
    static boolean lendsDecoratedConnections(DataSource dataSource) {
        return dataSource instanceof TransactionAwareDataSourceProxy aware
                && DataSourceDecorator.originalOf(aware.getTargetDataSource()) != null;
    }

    /** The decorated connection, as a {@code ConnectionProxy} if the original is one. */
    static Connection keep(Connection decorated, Connection original) {
        return original instanceof ConnectionProxy proxy && !(decorated instanceof ConnectionProxy)
                ? Proxies.implementing(ConnectionProxy.class, new Forwarding(decorated, proxy))
                : decorated;
    }

    /** Undoes {@link #keep}. */
    static Connection strip(Connection connection) {
        return connection instanceof Proxy && Proxy.getInvocationHandler(connection) instanceof Forwarding forwarding
                ? forwarding.decorated()
                : connection;
    }

    private record Forwarding(Connection decorated, ConnectionProxy original) implements InvocationHandler {
        @Override
        public @Nullable Object invoke(Object self, Method method, @Nullable Object[] arguments) throws Throwable {
            return switch (method.getName()) {
                case "getTargetConnection" -> original.getTargetConnection();
                case "equals" -> arguments[0] instanceof Connection other && decorated.equals(strip(other));
                default -> AopUtils.invokeJoinpointUsingReflection(decorated, method, arguments);
            };
        }
    }
}
