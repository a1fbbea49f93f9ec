package dev.weft.spring;

import static org.assertj.core.api.Assertions.assertThat;

import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.jdbc.support.JdbcTransactionManager;

class JdbcTransactionsTest extends TransactionsContract {
    @EnableAutoConfiguration(
            exclude = {HibernateJpaAutoConfiguration.class, DataJpaRepositoriesAutoConfiguration.class})
    static class Application {}

    @Override
    SpringApplicationBuilder builder() {
        return new SpringApplicationBuilder(Application.class);
    }

    @Override
    void insert(int id) {
        jdbc.update("insert into starter_row values (?)", id);
    }

    @Test
    void transactionManagerKeepsItsClass() {
        assertThat(application.getBean(JdbcTransactionManager.class).getDataSource())
                .isSameAs(application.getBean(DataSource.class));
    }
}
