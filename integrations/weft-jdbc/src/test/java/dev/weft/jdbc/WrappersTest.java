package dev.weft.jdbc;

import static dev.weft.Coroutines.runBlocking;
import static dev.weft.jdbc.Database.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.weft.jdbc.Database.Engine;
import java.io.PrintWriter;
import java.io.Writer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGConnection;

/** The wrappers behave as what they wrap, and lead only to each other. */
class WrappersTest extends DatabaseTest {
    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "H2"})
    void everyWayBackGivesTheWrapper(Engine engine) throws Exception {
        open(engine);
        try (var connection = database.cancellable.getConnection();
                var statement = connection.prepareCall("select 1");
                var rows = statement.executeQuery()) {
            assertThat(statement.getConnection()).isSameAs(connection);
            assertThat(rows.getStatement()).isSameAs(statement);
            assertThat(connection.getMetaData().getConnection()).isSameAs(connection);
            assertThat(connection.unwrap(Connection.class)).isSameAs(connection);
            assertThat(statement.unwrap(Statement.class)).isSameAs(statement);
            assertThat(rows.isWrapperFor(ResultSet.class)).isTrue();
            var again = statement.getResultSet();
            assertThat(statement.getResultSet()).isEqualTo(again).hasSameHashCodeAs(again);
            assertThat((Object) connection).isNotEqualTo(statement).isNotEqualTo("another thing");
        }
    }

    @Test
    void cursorsAndTheCatalogueAreWrappedToo() throws Exception {
        open(Engine.POSTGRESQL);
        runBlocking(() -> {
            try (var connection = database.cancellable.getConnection()) {
                connection.setAutoCommit(false);
                execute(connection, "declare numbers cursor for select 7");
                var rows = connection.createStatement().executeQuery("select 'numbers'::refcursor");
                rows.next();
                var cursor = (ResultSet) rows.getObject(1);
                assertThat(cursor.getStatement().getConnection()).isSameAs(connection);
                assertThat(cursor.next()).isTrue();
                assertThat(cursor.getObject(1, Integer.class)).isEqualTo(7);
                assertThat(connection.getMetaData().getSchemas().getStatement().getConnection())
                        .isSameAs(connection);
            }
        });
    }

    @Test
    void unwrapReachesThePoolAndTheDriver() throws Exception {
        open(Engine.POSTGRESQL);
        assertThat(database.cancellable.unwrap(DataSource.class)).isSameAs(database.cancellable);
        assertThat(database.cancellable.unwrap(HikariDataSource.class)).isSameAs(database.pool);
        assertThat(database.cancellable.isWrapperFor(HikariDataSource.class)).isTrue();
        assertThat(database.cancellable.isWrapperFor(String.class)).isFalse();
        try (var connection = database.cancellable.getConnection()) {
            assertThat(connection.isWrapperFor(PGConnection.class)).isTrue();
            assertThat(connection.unwrap(PGConnection.class).getBackendPID()).isEqualTo(sessionId);
            assertThatThrownBy(() -> connection.unwrap(String.class)).isInstanceOf(SQLException.class);
        }
    }

    @Test
    void outsideACoroutineEvenAnInterruptedThreadCommits() throws Exception {
        open(Engine.POSTGRESQL);
        try (var connection = database.cancellable.getConnection()) {
            Thread.currentThread().interrupt();
            connection.setAutoCommit(false);
            execute(connection, "insert into item values (1)");
            connection.commit();
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(database.committed()).containsExactly(1);
    }

    @Test
    void settingsAndCredentialsGoToTheTarget() throws Exception {
        var target = new JdbcDataSource();
        target.setUrl("jdbc:h2:mem:");
        var wrapper = Jdbc.cancellable(Jdbc.cancellable(target));
        var log = new PrintWriter(Writer.nullWriter());
        wrapper.setLoginTimeout(7);
        wrapper.setLogWriter(log);
        assertThat(target.getLoginTimeout()).isEqualTo(7).isEqualTo(wrapper.getLoginTimeout());
        assertThat(target.getLogWriter()).isSameAs(log).isSameAs(wrapper.getLogWriter());
        assertThat(wrapper).hasToString("Jdbc.cancellable(" + target + ")");
        try (var connection = wrapper.getConnection("ADA", "")) {
            assertThat(connection.getMetaData().getUserName()).isEqualTo("ADA");
        }
    }

    @Test
    void closingItClosesThePool() throws Exception {
        open(Engine.H2);
        ((AutoCloseable) database.cancellable).close();
        assertThat(database.pool.isClosed()).isTrue();
    }

    @Test
    void badArgumentsAreRefusedByName() {
        var target = new JdbcDataSource();
        assertThatNullPointerException()
                .isThrownBy(() -> Jdbc.cancellable(null))
                .withMessageContaining("dataSource");
        assertThatNullPointerException()
                .isThrownBy(() -> Jdbc.cancellable(target, null))
                .withMessageContaining("abortAfter");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Jdbc.cancellable(target, Duration.ZERO))
                .withMessageContaining("abortAfter must be positive");
    }
}
