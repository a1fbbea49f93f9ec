package dev.weft.jdbc;

import static java.util.Objects.requireNonNull;

import dev.weft.OutcomeUnknownException;
import dev.weft.Task;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Wrapper;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a connection, a statement, a result set or some metadata. It sends each call through the {@link Session}
 * according to its {@link CallKind}, and wraps what comes back, so that only {@code unwrap} leads to the driver's objects.
 */
final class JdbcProxy implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    private static final Set<Class<?>> WRAPPED_TYPES = Set.of(
            Statement.class,
            PreparedStatement.class,
            CallableStatement.class,
            ResultSet.class,
            DatabaseMetaData.class,
            ResultSetMetaData.class,
            ParameterMetaData.class);

    private final Session session;
    private final Wrapper target;

    /** The proxy whose call gave this one; {@code null} for a connection. */
    private final @Nullable JdbcProxy origin;

    /** The statement that does this object's work at the server, if there is one. */
    private final @Nullable Statement statement;

    /** What the user holds. */
    private final Object proxy;

    /** The text of a prepared statement. */
    private final @Nullable String sql;

    /** Whether it is, or comes from, a statement that has just written. Even a cancelled caller may learn the keys. */
    private boolean tellsOfWrite;

    private JdbcProxy(
            Session session, Class<?> type, Wrapper target, @Nullable JdbcProxy origin, @Nullable String sql) {
        this.session = session;
        this.target = target;
        this.origin = origin;
        this.sql = sql;
        this.statement = target instanceof Statement own ? own : origin == null ? null : origin.statement;
        this.tellsOfWrite = origin != null && origin.tellsOfWrite;
        Object plain = Proxy.newProxyInstance(JdbcProxy.class.getClassLoader(), new Class<?>[] {type}, this);
        this.proxy = type == ResultSet.class && !tellsOfWrite
                ? Rows.wrap(session, statement, (ResultSet) target, (ResultSet) plain)
                : plain;
    }

    static Connection wrap(Session session) {
        return (Connection) new JdbcProxy(session, Connection.class, session.lease.connection(), null, null).proxy;
    }

    static Connection original(Connection connection) {
        return behind(connection) instanceof JdbcProxy own ? own.session.lease.connection() : connection;
    }

    private static @Nullable JdbcProxy behind(@Nullable Object wrapper) {
        Object plain = wrapper instanceof Rows rows ? rows.guarded : wrapper;
        return plain instanceof Proxy && Proxy.getInvocationHandler(plain) instanceof JdbcProxy own ? own : null;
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
        try {
            result = call(kind, method, arguments, () -> forward(method, arguments));
        } catch (SQLException failure) {
            boolean speaksForItself =
                    kind == CallKind.DIRECT || kind == CallKind.COMMIT || OutcomeUnknownException.isIn(failure);
            if (session.lease.isGivenUp() && !speaksForItself) {
                session.transaction.refuseIfCancelled(); // that is why the connection is closed
            }
            throw failure;
        }
        return result == null ? null : wrapResult(result, method, arguments);
    }

    private @Nullable Object call(
            CallKind kind, Method method, @Nullable Object[] arguments, Task<@Nullable Object, SQLException> call)
            throws SQLException {
        if (target instanceof Connection && kind != CallKind.DIRECT) {
            session.prepare();
        }
        return switch (kind) {
            case IDENTITY, DIRECT -> call.call();
            case EXECUTE -> execute(method, arguments, call);
            case FETCH ->
                tellsOfWrite
                        ? session.lease.callToItsEnd(call)
                        : session.read(new Stopper(session.lease, statement, false), call);
            case UPDATE_ROW -> {
                session.write(new Stopper(session.lease, statement, false), call);
                session.transaction.noteStatement();
                yield null;
            }
            case COMMIT -> session.transaction.commit(call);
            case SET_AUTO_COMMIT ->
                Boolean.TRUE.equals(arguments[0]) ? session.transaction.enableAutoCommit(call) : begin(call);
            case ROLLBACK -> rollBack(arguments, call);
            case SET_SAVEPOINT -> {
                Object savepoint = requireNonNull(session.lease.callToItsEnd(call));
                session.transaction.noteSavepoint(savepoint);
                yield savepoint;
            }
            case CLOSE_RESULT -> {
                session.close(statement, call);
                yield null;
            }
            case VALUE, OTHER -> session.lease.callToItsEnd(call);
        };
    }

    private @Nullable Object execute(
            Method method, @Nullable Object[] arguments, Task<@Nullable Object, SQLException> call)
            throws SQLException {
        String text = arguments.length > 0 && arguments[0] instanceof String given ? given : sql;
        boolean reads = text != null && !method.getName().endsWith("Batch") && Sql.isQuery(text);
        var stopper = new Stopper(session.lease, statement, true);
        tellsOfWrite = false;
        Task<@Nullable Object, SQLException> execution = () -> {
            session.noteExecution(requireNonNull(statement));
            return call.call();
        };
        Object result = reads ? session.read(stopper, execution) : session.write(stopper, execution);
        tellsOfWrite = !reads && !(target instanceof CallableStatement);
        session.transaction.noteStatement();
        return result;
    }

    private @Nullable Object begin(Task<@Nullable Object, SQLException> call) throws SQLException {
        if (session.lease.connection().getAutoCommit()) {
            session.transaction.noteEnd();
        }
        return session.lease.callToItsEnd(call);
    }

    private @Nullable Object rollBack(@Nullable Object[] arguments, Task<@Nullable Object, SQLException> call)
            throws SQLException {
        session.lease.callToItsEnd(call);
        if (arguments.length == 0) {
            session.transaction.noteEnd();
        } else {
            session.transaction.noteRollbackTo(arguments[0]);
        }
        return null;
    }

    private @Nullable Object forward(Method method, @Nullable Object[] arguments) throws SQLException {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            return switch (requireNonNull(thrown.getCause())) {
                case Exception _ when session.lease.isGivenUp() && isCleanup(method) -> null;
                case SQLException failure -> throw failure;
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case Throwable failure -> throw new UndeclaredThrowableException(failure);
            };
        } catch (IllegalAccessException impossible) {
            throw new LinkageError(method + " is public", impossible);
        }
    }

    /** Giving up the connection has done the work of these. Their failure would only hide the timeout. */
    private boolean isCleanup(Method method) {
        return switch (method.getName()) {
            case "rollback",
                    "close",
                    "releaseSavepoint",
                    "setReadOnly",
                    "setTransactionIsolation",
                    "getWarnings",
                    "clearWarnings" -> true;
            case "setAutoCommit" -> !session.transaction.expectsCommit();
            default -> false;
        };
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
        if (!type.isInterface() || !WRAPPED_TYPES.contains(type)) {
            return result;
        }
        String text =
                result instanceof PreparedStatement && arguments.length > 0 && arguments[0] instanceof String given
                        ? given
                        : null;
        return new JdbcProxy(session, type, (Wrapper) result, this, text).proxy;
    }

    private static boolean namesDriverType(@Nullable Object[] arguments) {
        return arguments[arguments.length - 1] instanceof Class<?> wanted && !wanted.isAssignableFrom(ResultSet.class);
    }

    private @Nullable Object identity(Method method, @Nullable Object[] arguments) throws SQLException {
        return switch (method.getName()) {
            case "equals" -> behind(arguments[0]) instanceof JdbcProxy that && target.equals(that.target);
            case "unwrap" -> isOfType(arguments[0]) ? proxy : forward(method, arguments);
            case "isWrapperFor" -> isOfType(arguments[0]) ? true : forward(method, arguments);
            default -> forward(method, arguments);
        };
    }

    private boolean isOfType(@Nullable Object type) {
        return type instanceof Class<?> wanted && wanted.isInstance(proxy);
    }
}
