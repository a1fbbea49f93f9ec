package dev.weft.jdbc;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What a JDBC method may do, which decides how a coroutine calls it. */
enum CallKind {
    /** A method of {@code Object} or {@code Wrapper}, which the proxy answers for itself. */
    IDENTITY,
    /** It does no I/O, or is meant to end that of another thread. */
    DIRECT,
    /** It runs a statement. */
    EXECUTE,
    /** It has the server work outside an execution: it fetches rows, or reads the catalogue. */
    FETCH,
    COMMIT,
    SET_AUTO_COMMIT,
    ROLLBACK,
    SET_SAVEPOINT,
    /** It closes a statement or a result. */
    CLOSE_RESULT,
    /** It changes a row of a result. */
    UPDATE_ROW,
    /** It reads a column. Even {@code getString} may read a large object, so an interrupt could do harm. */
    VALUE,
    /** Anything else, such as closing the connection or setting its state. It may wait for the server. */
    OTHER;

    private static final Set<String> ROW_CALLS =
            Set.of("next", "previous", "first", "last", "absolute", "relative", "afterLast", "isLast", "refreshRow");

    private static final Set<Class<?>> VALUE_TYPES =
            Set.of(String.class, byte[].class, BigDecimal.class, Date.class, Time.class, Timestamp.class, Object.class);

    private static final Map<Method, CallKind> KINDS = new ConcurrentHashMap<>();

    static CallKind of(Method method) {
        CallKind known = KINDS.get(method);
        return known != null ? known : KINDS.computeIfAbsent(method, CallKind::classify);
    }

    private static CallKind classify(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return switch (method.getName()) {
            case "equals", "hashCode", "toString", "unwrap", "isWrapperFor" -> IDENTITY;
            case "cancel", "abort", "isClosed", "wasNull", "findColumn", "getAutoCommit" -> DIRECT;
            case "commit" -> COMMIT;
            case "setAutoCommit" -> SET_AUTO_COMMIT;
            case "rollback" -> ROLLBACK;
            case "setSavepoint" -> SET_SAVEPOINT;
            case "close" -> owner == Connection.class ? OTHER : CLOSE_RESULT;
            case String _ when owner == Connection.class -> OTHER;
            case String _
            when owner == DatabaseMetaData.class -> method.getReturnType() == ResultSet.class ? FETCH : OTHER;
            case "getColumnCount", "getColumnLabel", "getColumnName", "getParameterCount" -> DIRECT;
            case String _ when owner == ResultSetMetaData.class || owner == ParameterMetaData.class -> FETCH;
            case String name when Statement.class.isAssignableFrom(owner) -> ofStatement(name, method);
            case "insertRow", "updateRow", "deleteRow" -> UPDATE_ROW;
            case String name when ROW_CALLS.contains(name) -> FETCH;
            case String name when !name.startsWith("get") || name.equals("getCursorName") -> OTHER;
            case String _ when method.getReturnType().isPrimitive() -> DIRECT;
            case String _ -> VALUE_TYPES.contains(method.getReturnType()) ? VALUE : OTHER;
        };
    }

    private static CallKind ofStatement(String name, Method method) {
        if (name.startsWith("execute")) {
            return EXECUTE;
        }
        if (name.equals("getMoreResults") || name.equals("getMetaData") || name.equals("getParameterMetaData")) {
            return FETCH;
        }
        boolean takesPlainValues =
                Arrays.stream(method.getParameterTypes()).allMatch(type -> type.isPrimitive() || type == String.class);
        return name.startsWith("set") && takesPlainValues ? DIRECT : OTHER;
    }
}
