package dev.weft.spring.jdbc;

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
        TransactionGuard.check();
        Connection ofTest = TransactionGuard.connectionOfTest(obtainTargetDataSource());
        return ofTest != null ? ofTest : super.getConnection();
    }

    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        TransactionGuard.check();
        return super.getConnection(username, password);
    }
}
