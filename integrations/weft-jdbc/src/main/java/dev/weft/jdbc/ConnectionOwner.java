package dev.weft.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Gives a wrapped data source those of its target's interfaces that take a connection, such as Spring's {@code
 * SmartDataSource}. Their methods get the target's own connection, which is the only one that they know.
 */
final class ConnectionOwner implements InvocationHandler {
    private final CancellableDataSource wrapper;

    private ConnectionOwner(CancellableDataSource wrapper) {
        this.wrapper = wrapper;
    }

    /** Returns the wrapper itself if its target has no such interface. */
    static DataSource around(CancellableDataSource wrapper) {
        Class<?> target = wrapper.target().getClass();
        Set<Class<?>> types = Stream.<Class<?>>iterate(target, Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Arrays.stream(type.getInterfaces()))
                .filter(type -> Modifier.isPublic(type.getModifiers()) && DataSource.class.isAssignableFrom(type))
                .filter(type -> Arrays.stream(type.getMethods())
                        .anyMatch(method -> List.of(method.getParameterTypes()).contains(Connection.class)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (types.isEmpty()) {
            return wrapper;
        }
        types.add(AutoCloseable.class);
        return (DataSource) Proxy.newProxyInstance(
                target.getClassLoader(), types.toArray(Class<?>[]::new), new ConnectionOwner(wrapper));
    }

    /** The data source that this one wraps, or else itself. */
    static DataSource targetOf(DataSource source) {
        if (source instanceof Proxy && Proxy.getInvocationHandler(source) instanceof ConnectionOwner owner) {
            return owner.wrapper.target();
        }
        return source instanceof CancellableDataSource wrapper ? wrapper.target() : source;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(Object self, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        for (int i = 0; arguments != null && i < arguments.length; i++) {
            if (arguments[i] instanceof Connection connection) {
                arguments[i] = JdbcProxy.original(connection);
            } else if (arguments[i] == self) {
                arguments[i] = wrapper;
            }
        }
        try {
            return method.invoke(
                    method.getDeclaringClass().isInstance(wrapper) ? wrapper : wrapper.target(), arguments);
        } catch (InvocationTargetException thrown) {
            throw Objects.requireNonNull(thrown.getCause());
        }
    }
}
