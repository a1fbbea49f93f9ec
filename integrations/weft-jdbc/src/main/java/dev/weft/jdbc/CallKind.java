package dev.weft.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.Statement;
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
    /** It has the server work outside an execution: it fetches or changes rows, or reads the catalogue. */
    FETCH,
    COMMIT,
    SET_AUTO_COMMIT,
    ROLLBACK,
    /** It closes something, or reads or sets the connection's state. It may wait for the server. */
    HOUSEKEEPING,
    /** Anything else. Even {@code getString} may read a large object, so an interrupt could do harm. */
    OTHER;

    private static final Set<String> ROW_CALLS = Set.of(
            "next",
            "previous",
            "first",
            "last",
            "absolute",
            "relative",
            "afterLast",
            "isLast",
            "insertRow",
            "updateRow",
            "deleteRow",
            "refreshRow");

    private static final Map<Method, CallKind> KINDS = new ConcurrentHashMap<>();

    static CallKind of(Method method) {
        CallKind known = KINDS.get(method);
        return known != null ? known : KINDS.computeIfAbsent(method, CallKind::classify);
    }

    private static CallKind classify(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return switch (method.getName()) {
            case "equals", "hashCode", "toString", "unwrap", "isWrapperFor" -> IDENTITY;
            case "cancel", "abort", "isClosed", "wasNull", "findColumn", "getAutoCommit", "getWarnings" -> DIRECT;
            case "commit" -> COMMIT;
            case "setAutoCommit" -> SET_AUTO_COMMIT;
            case "rollback" -> method.getParameterCount() == 0 ? ROLLBACK : HOUSEKEEPING;
            case "close" -> HOUSEKEEPING;
            case String _ when owner == Connection.class -> HOUSEKEEPING;
            case String _
            when owner == DatabaseMetaData.class -> method.getReturnType() == ResultSet.class ? FETCH : OTHER;
            case String name when Statement.class.isAssignableFrom(owner) -> ofStatement(name, method);
            case String name when ROW_CALLS.contains(name) -> FETCH;
            case String name -> name.startsWith("get") && method.getReturnType().isPrimitive() ? DIRECT : OTHER;
        };
    }

    private static CallKind ofStatement(String name, Method method) {
        if (name.startsWith("execute")) {
            return EXECUTE;
        }
        if (name.equals("getMoreResults")) {
            return FETCH;
        }
        boolean takesPlainValues =
                Arrays.stream(method.getParameterTypes()).allMatch(type -> type.isPrimitive() || type == String.class);
        return name.startsWith("set") && takesPlainValues ? DIRECT : OTHER;
    }
}
