package dev.weft.spring.jdbc;

import dev.weft.jdbc.Jdbc;
import dev.weft.spring.support.Proxies;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;

/**
 * Has each {@code DataSource} bean hand out its connections through a decorator. The bean keeps its class where that can
 * be extended, so it can still be injected as, say, a {@code HikariDataSource}. Every other call goes to the original,
 * which gets its own connections back as arguments.
 */
final class DataSourceDecorator implements BeanPostProcessor, Ordered {
    private final int layer;
    private final UnaryOperator<DataSource> decorator;

    /** Layer 0 is next to the pool. */
    DataSourceDecorator(int layer, UnaryOperator<DataSource> decorator) {
        this.layer = layer;
        this.decorator = decorator;
    }

    /** The data source behind a decorated bean. Null for any other object. */
    static @Nullable DataSource originalOf(@Nullable Object bean) {
        Redirect redirect = Proxies.adviceOf(bean, Redirect.class);
        return redirect == null ? null : redirect.original;
    }

    /** The connection as it was before a decorated bean handed it out. */
    static Connection undecorated(Connection connection) {
        return Jdbc.original(Libraries.SPRING_JDBC ? ConnectionProxies.strip(connection) : connection);
    }

    /** Early, so as to be next to the pool, beneath wrappers that are lazy or that trace. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + layer;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof DataSource dataSource)
                || (Libraries.SPRING_JDBC && ConnectionProxies.lendsDecoratedConnections(dataSource))) {
            return bean;
        }
        Redirect earlier = Proxies.adviceOf(bean, Redirect.class);
        if (earlier != null) {
            earlier.decorated = decorator.apply(earlier.decorated);
            return bean;
        }
        return Proxies.keepingClass(bean, new Redirect(dataSource, decorator.apply(dataSource)));
    }

    private static final class Redirect implements MethodInterceptor {
        private static final Class<?>[] CREDENTIALS = {String.class, String.class};

        final DataSource original;
        volatile DataSource decorated;

        /** How many wrappers the original's own connections have, from the beans that it takes them from. */
        private volatile int ownWrappers;

        Redirect(DataSource original, DataSource decorated) {
            this.original = original;
            this.decorated = decorated;
        }

        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            Method method = call.getMethod();
            @Nullable Object[] arguments = call.getArguments();
            if (method.getName().equals("getConnection")
                    && (arguments.length == 0 || Arrays.equals(method.getParameterTypes(), CREDENTIALS))) {
                return connect(arguments, method.getReturnType());
            }
            for (int i = 0; i < arguments.length; i++) {
                if (arguments[i] instanceof Connection connection) {
                    arguments[i] = asOriginalKnowsIt(connection);
                }
            }
            return call.proceed();
        }

        private Connection connect(@Nullable Object[] credentials, Class<?> returned) throws SQLException {
            Connection connection = credentials.length == 0
                    ? decorated.getConnection()
                    : decorated.getConnection((String) credentials[0], (String) credentials[1]);
            Connection own = Jdbc.original(connection);
            int wrappers = wrappersOf(own);
            if (wrappers != ownWrappers) {
                ownWrappers = wrappers;
            }
            if (!returned.isInstance(connection)) {
                return own; // the method promises a class of the driver's
            }
            return Libraries.SPRING_JDBC ? ConnectionProxies.keep(connection, own) : connection;
        }

        private Connection asOriginalKnowsIt(Connection connection) {
            Connection known = connection;
            for (int extra = wrappersOf(connection) - ownWrappers; extra > 0; extra--) {
                known = undecorated(known);
            }
            return known;
        }

        @SuppressWarnings("ReferenceEquality")
        private static int wrappersOf(Connection connection) {
            Connection inner = undecorated(connection);
            return inner == connection ? 0 : 1 + wrappersOf(inner);
        }
    }
}
