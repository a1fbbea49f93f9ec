package dev.weft.spring;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** Asks the {@link TransactionGuard} before it takes a connection. */
final class GuardedDataSource extends DelegatingDataSource {
    GuardedDataSource(DataSource target) {
        super(target);
    }

    @Override
    public Connection getConnection() throws SQLException {
        TransactionGuard.checkConnection();
        return super.getConnection();
    }

    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        TransactionGuard.checkConnection();
        return super.getConnection(username, password);
    }
}
