package dev.weft.spring;

import static dev.weft.Coroutines.launch;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.orm.jpa.SharedEntityManagerCreator;

class JpaTransactionsTest extends TransactionsContract {
    @EnableAutoConfiguration(exclude = DataJpaRepositoriesAutoConfiguration.class)
    static class Application {}

    @Entity(name = "starter_row")
    static class Row {
        @Id
        int id;
    }

    private EntityManager entities() {
        return SharedEntityManagerCreator.createSharedEntityManager(application.getBean(EntityManagerFactory.class));
    }

    @Override
    SpringApplicationBuilder builder() {
        return new SpringApplicationBuilder(Application.class).properties("spring.jpa.hibernate.ddl-auto=none");
    }

    @Override
    void insert(int id) {
        var row = new Row();
        row.id = id;
        entities().persist(row);
        entities().flush();
    }

    @Test
    void childsReadThroughTheEntityManagerIsRefused() {
        assertRefused(() -> launch(() -> entities().find(Row.class, 1)));
    }
}
