package dev.weft.spring;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.weft.TimedOutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ReflectionUtils;

/** A data source bean of each class works as it does without the starter, and is cancellable. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DataSourcesTest {
    private static final String URL = "jdbc:h2:mem:data-sources;DB_CLOSE_DELAY=-1";

    private ConfigurableApplicationContext application;

    /** Like SQLite's, it narrows the type of one method. */
    static class Narrowing extends DriverManagerDataSource {
        @Override
        public org.h2.jdbc.JdbcConnection getConnection(String user, String password) throws SQLException {
            return (org.h2.jdbc.JdbcConnection) super.getConnection(user, password);
        }
    }

    static class Routing extends AbstractRoutingDataSource {
        @Override
        protected Object determineCurrentLookupKey() {
            return "only";
        }
    }

    static class Beans {
        @Bean
        HikariDataSource hikari() {
            var pool = new HikariDataSource();
            pool.setJdbcUrl(URL);
            pool.setMaximumPoolSize(2);
            return pool;
        }

        @Bean
        BasicDataSource dbcp() {
            var pool = new BasicDataSource();
            pool.setUrl(URL);
            return pool;
        }

        @Bean(destroyMethod = "close")
        org.apache.tomcat.jdbc.pool.DataSource tomcat() {
            var pool = new org.apache.tomcat.jdbc.pool.DataSource();
            pool.setUrl(URL);
            pool.setUsername("");
            pool.setPassword("");
            pool.setDriverClassName("org.h2.Driver");
            return pool;
        }

        @Bean
        SingleConnectionDataSource single() {
            return new SingleConnectionDataSource(URL, false);
        }

        @Bean
        SingleConnectionDataSource suppressing() {
            return new SingleConnectionDataSource(URL, true);
        }

        @Bean
        SingleConnectionDataSource borrowed(BasicDataSource dbcp) throws SQLException {
            return new SingleConnectionDataSource(dbcp.getConnection(), false);
        }

        @Bean
        Narrowing narrowing() {
            var source = new Narrowing();
            source.setUrl(URL);
            return source;
        }

        @Bean
        LazyConnectionDataSourceProxy lazy(HikariDataSource hikari) {
            return new LazyConnectionDataSourceProxy(hikari);
        }

        @Bean
        TransactionAwareDataSourceProxy aware(HikariDataSource hikari) {
            return new TransactionAwareDataSourceProxy(hikari);
        }

        @Bean
        Routing routing(HikariDataSource hikari) {
            var routing = new Routing();
            routing.setTargetDataSources(Map.of("only", hikari));
            return routing;
        }
    }

    @BeforeAll
    void start() {
        application = Applications.start(Beans.class);
    }

    @AfterAll
    void stop() {
        application.close();
    }

    private DataSource bean(String name) {
        return application.getBean(name, DataSource.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hikari",
                "dbcp",
                "tomcat",
                "single",
                "suppressing",
                "borrowed",
                "narrowing",
                "lazy",
                "aware",
                "routing"
            })
    void beanKeepsItsClassAndWorksAgainAndAgain(String name) {
        var jdbc = new JdbcTemplate(bean(name));
        var transaction = new TransactionTemplate(new JdbcTransactionManager(bean(name)));
        Supplier<Integer> query = () -> jdbc.queryForObject("select 1", Integer.class);

        assertThat(bean(name))
                .isInstanceOf(ReflectionUtils.findMethod(Beans.class, name, (Class<?>[]) null)
                        .getReturnType());
        assertThat(query.get()).isOne();
        assertThat(coroutineScope(query::get)).isOne();
        assertThat(coroutineScope(() -> transaction.<Integer>execute(_ -> query.get())))
                .isOne();
        assertThatThrownBy(
                        () -> withTimeout(Duration.ofMillis(30), () -> jdbc.execute(TransactionsContract.SLOW_ON_H2)))
                .isInstanceOf(TimedOutException.class);
        assertThat(query.get()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"hikari", "routing"})
    void hikariEvictsItsConnectionThroughAnyBean(String name) throws SQLException {
        Connection physical;
        try (Connection connection = bean(name).getConnection()) {
            physical = connection.unwrap(org.h2.jdbc.JdbcConnection.class);
            application.getBean(HikariDataSource.class).evictConnection(connection);
            while (!physical.isClosed()) {
                Thread.onSpinWait(); // the pool closes it on a thread of its own
            }
        }
    }

    @Test
    void dbcpInvalidatesItsConnection() throws SQLException {
        var pool = application.getBean(BasicDataSource.class);
        int active = pool.getNumActive();

        pool.invalidateConnection(pool.getConnection());

        assertThat(pool.getNumActive()).isEqualTo(active);
    }

    @Test
    void methodThatPromisesTheDriversClassGivesIt() throws SQLException {
        try (var connection = application.getBean(Narrowing.class).getConnection("", "")) {
            assertThat(connection.isValid(1)).isTrue();
        }
    }

    @Test
    void lazyConnectionStaysLazyAndShowsItsTarget() throws SQLException {
        var pool = application.getBean(HikariDataSource.class);
        bean("lazy").getConnection().close(); // the first one looks up the pool's defaults
        coroutineScope(() -> {
            try (Connection connection = bean("lazy").getConnection()) {
                connection.setAutoCommit(false);
                connection.commit();
                assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();

                assertThat(DataSourceUtils.getTargetConnection(connection)).isNotSameAs(connection);
                assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isOne();
                assertThat(connection.equals(connection)).isTrue();
            }
        });
    }

    @Test
    void transactionAwareBeanLendsTheTransactionsConnection() {
        new TransactionTemplate(new JdbcTransactionManager(bean("hikari"))).executeWithoutResult(_ -> {
            Connection lent = DataSourceUtils.getTargetConnection(org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                    () -> bean("aware").getConnection()));

            assertThat(lent).isSameAs(DataSourceUtils.getConnection(bean("hikari")));
        });
    }
}
