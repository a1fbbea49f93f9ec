package dev.weft.jdbc;

import static dev.weft.Coroutines.nonCancellable;
import static java.util.Objects.requireNonNull;

import dev.weft.Task;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a connection, a statement, a result set or a database's metadata. It sends each call through the
 * {@link Session} according to its {@link CallKind}, and wraps what comes back, so that only {@code unwrap} leads to
 * the driver's objects.
 */
final class JdbcProxy implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    private final Session session;
    private final Wrapper target;

    /** The proxy whose call gave this one; {@code null} for a connection. */
    private final @Nullable JdbcProxy origin;

    private final Object proxy;

    private JdbcProxy(Session session, Class<?> type, Wrapper target, @Nullable JdbcProxy origin) {
        this.session = session;
        this.target = target;
        this.origin = origin;
        this.proxy = Proxy.newProxyInstance(JdbcProxy.class.getClassLoader(), new Class<?>[] {type}, this);
    }

    static Connection wrap(Session session) {
        return (Connection) new JdbcProxy(session, Connection.class, session.connection(), null).proxy;
    }

    static Connection original(Connection connection) {
        return Proxy.isProxyClass(connection.getClass())
                        && Proxy.getInvocationHandler(connection) instanceof JdbcProxy own
                ? own.session.connection()
                : connection;
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, @Nullable Object @Nullable [] given)
            throws SQLException {
        @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
        CallKind kind = CallKind.of(method);
        if (kind == CallKind.IDENTITY) {
            return identity(method, arguments);
        }
        Object result;
        if (kind != CallKind.DIRECT && Session.isInCoroutine()) {
            result = callInCoroutine(kind, arguments, () -> forward(method, arguments));
        } else {
            result = forward(method, arguments);
        }
        session.noteCompleted(kind);
        return result == null ? null : wrapResult(result, method, arguments);
    }

    private @Nullable Object callInCoroutine(
            CallKind kind, @Nullable Object[] arguments, Task<@Nullable Object, SQLException> call)
            throws SQLException {
        return switch (kind) {
            case EXECUTE, FETCH -> session.cancellable(statement(), call);
            case COMMIT -> session.commit(call);
            case SET_AUTO_COMMIT ->
                Boolean.TRUE.equals(arguments[0]) ? session.enableAutoCommit(call) : session.toItsEnd(call);
            case ROLLBACK, HOUSEKEEPING -> session.toItsEnd(call);
            case IDENTITY, DIRECT, OTHER -> nonCancellable(call);
        };
    }

    private @Nullable Object forward(Method method, @Nullable Object[] arguments) throws SQLException {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            return switch (requireNonNull(thrown.getCause())) {
                case SQLException _ when session.isAborted() && isCleanup(method) -> null;
                case SQLException failure -> throw failure;
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case Throwable failure -> throw new UndeclaredThrowableException(failure);
            };
        } catch (IllegalAccessException impossible) {
            throw new LinkageError(method + " is public", impossible);
        }
    }

    /** An abort has done the work of these. Their failure would only hide the timeout that is on its way out. */
    private boolean isCleanup(Method method) {
        return switch (method.getName()) {
            case "rollback", "close", "releaseSavepoint", "setReadOnly", "setTransactionIsolation" -> true;
            case "setAutoCommit" -> !session.expectsCommit();
            default -> false;
        };
    }

    /** The statement that does this object's work at the server, if there is one. */
    private @Nullable Statement statement() {
        if (target instanceof Statement statement) {
            return statement;
        }
        return origin == null ? null : origin.statement();
    }

    private Object connectionProxy() {
        return origin == null ? proxy : origin.connectionProxy();
    }

    private Object wrapResult(Object result, Method method, @Nullable Object[] arguments) {
        Class<?> type = method.getReturnType();
        if (type == Connection.class) {
            return connectionProxy();
        }
        if (type == Statement.class && origin != null && origin.target instanceof Statement) {
            return origin.proxy;
        }
        if (type == Object.class && result instanceof ResultSet && !namesDriverType(arguments)) {
            type = ResultSet.class; // a cursor, from getObject
        }
        boolean runsStatements = type == Statement.class
                || type == PreparedStatement.class
                || type == CallableStatement.class
                || type == ResultSet.class
                || type == DatabaseMetaData.class;
        return runsStatements ? new JdbcProxy(session, type, (Wrapper) result, this).proxy : result;
    }

    private static boolean namesDriverType(@Nullable Object[] arguments) {
        return arguments[arguments.length - 1] instanceof Class<?> wanted && !wanted.isAssignableFrom(ResultSet.class);
    }

    private @Nullable Object identity(Method method, @Nullable Object[] arguments) throws SQLException {
        return switch (method.getName()) {
            case "equals" ->
                arguments[0] instanceof Proxy other
                        && Proxy.isProxyClass(other.getClass())
                        && Proxy.getInvocationHandler(other) instanceof JdbcProxy that
                        && target.equals(that.target);
            case "unwrap" -> isOfType(arguments[0]) ? proxy : forward(method, arguments);
            case "isWrapperFor" -> isOfType(arguments[0]) ? true : forward(method, arguments);
            default -> forward(method, arguments);
        };
    }

    private boolean isOfType(@Nullable Object type) {
        return type instanceof Class<?> wanted && wanted.isInstance(proxy);
    }
}
