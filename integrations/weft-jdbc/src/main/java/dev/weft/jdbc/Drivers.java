package dev.weft.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Tells which driver is behind a connection. It looks for the drivers' classes once for each data source. */
final class Drivers {
    /** A connection's driver, and its own object for that connection. */
    record Driver(Dialect dialect, Object connection) {}

    private final ClassLoader[] loaders;
    private volatile @Nullable Map<Class<?>, Dialect> present;

    Drivers(DataSource source) {
        loaders = new ClassLoader[] {
            Thread.currentThread().getContextClassLoader(), source.getClass().getClassLoader()
        };
    }

    Driver of(Connection connection) {
        for (var known : present(connection).entrySet()) {
            try {
                if (connection.isWrapperFor(known.getKey())) {
                    return new Driver(known.getValue(), connection.unwrap(known.getKey()));
                }
            } catch (SQLException closed) {
                break;
            }
        }
        return new Driver(Dialect.OTHER, connection);
    }

    private Map<Class<?>, Dialect> present(Connection connection) {
        Map<Class<?>, Dialect> found = present;
        if (found == null) {
            found = new LinkedHashMap<>();
            for (ClassLoader loader :
                    Arrays.asList(loaders[0], loaders[1], connection.getClass().getClassLoader())) {
                for (Dialect dialect : EnumSet.complementOf(EnumSet.of(Dialect.OTHER))) {
                    try {
                        found.put(Class.forName(dialect.typeName, false, loader), dialect);
                    } catch (ClassNotFoundException absent) {
                        // The program does not use that database.
                    }
                }
            }
            present = found;
        }
        return found;
    }
}
