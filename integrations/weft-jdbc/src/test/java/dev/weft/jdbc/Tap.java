package dev.weft.jdbc;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.concurrent.Callable;
import javax.sql.DataSource;

/** Sits between the wrapper and a real pool, so that a test can hold a call at the instant that makes a race. */
interface Tap {
    Object around(String method, Callable<Object> proceed) throws Exception;

    default DataSource on(DataSource pool) {
        return (DataSource) wrap(DataSource.class, pool);
    }

    private Object wrap(Class<?> type, Object target) {
        return Proxy.newProxyInstance(Tap.class.getClassLoader(), new Class<?>[] {type}, (_, method, arguments) -> {
            try {
                Object result = around(method.getName(), () -> method.invoke(target, arguments));
                Class<?> returned = method.getReturnType();
                return returned == Connection.class || Statement.class.isAssignableFrom(returned)
                        ? wrap(returned, result)
                        : result;
            } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
            }
        });
    }
}
