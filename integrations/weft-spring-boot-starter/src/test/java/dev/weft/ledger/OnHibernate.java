package dev.weft.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** An application with the starter, on Hibernate, HikariCP and PostgreSQL. Every test must leave its pool healthy. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnHibernate {
    static final int POOL_SIZE = 2;

    Server server;
    ConfigurableApplicationContext application;
    HikariDataSource pool;
    Ledger ledger;
    Entries entries;
    EntityManager entities;

    @EnableAutoConfiguration
    static class Application {}

    @BeforeAll
    void start() throws SQLException {
        server = new Server();
        application = new SpringApplicationBuilder(Application.class, Ledger.class)
                .web(WebApplicationType.NONE)
                .run(
                        "--spring.datasource.url=" + server.url(),
                        "--spring.datasource.hikari.maximum-pool-size=" + POOL_SIZE,
                        "--spring.jpa.hibernate.ddl-auto=create-only",
                        "--spring.jpa.properties.hibernate.jdbc.batch_size=10");
        pool = application.getBean(HikariDataSource.class);
        ledger = application.getBean(Ledger.class);
        entries = application.getBean(Entries.class);
        entities = application.getBean(EntityManager.class);
    }

    @AfterAll
    void stop() throws SQLException {
        try (var _ = server;
                var _ = application) {}
    }

    @BeforeEach
    void clear() {
        server.sql.execute("delete from entry");
        ledger.forget();
    }

    /** Every connection is there to be borrowed, and is as it was at first. */
    @AfterEach
    void poolIsHealthy() throws SQLException {
        assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        assertThat(server.connections("state like 'idle in transaction%'")).isEmpty();
        List<Connection> all = borrowAll();
        for (Connection connection : all) {
            try (connection;
                    var statement = connection.createStatement()) {
                assertThat(connection.getAutoCommit()).isTrue();
                assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
                connection.setAutoCommit(false);
                statement.execute("insert into entry (id, number) values (0, 0)");
                connection.rollback();
            }
        }
        assertThat(server.numbers()).doesNotContain(0);
    }

    /** As in a request, the session outlasts the work. Its next transaction must not store what the work has left. */
    <T> T inView(Supplier<T> work) {
        var factory = application.getBean(EntityManagerFactory.class);
        try (var session = factory.createEntityManager()) {
            TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(session));
            T result = work.get();
            entries.flush();
            return result;
        } finally {
            TransactionSynchronizationManager.unbindResource(factory);
        }
    }

    List<Connection> borrowAll() throws SQLException {
        List<Connection> all = new ArrayList<>();
        while (all.size() < POOL_SIZE) {
            all.add(pool.getConnection());
        }
        return all;
    }
}
