package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.EntityManagerFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.mock.MockProducerFactory;
import org.springframework.kafka.transaction.KafkaTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.hibernate.HibernateTransactionManager;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

/** A transaction manager bean of any class is the very object that the application made, and is guarded. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TransactionManagersTest {
    private ConfigurableApplicationContext application;
    private Beans beans;

    /** Final, with a final field, and with nothing that Weft knows. */
    static final class Journal extends AbstractPlatformTransactionManager {
        private static final long serialVersionUID = 1L;

        final transient List<String> steps = new CopyOnWriteArrayList<>();

        @Override
        protected Object doGetTransaction() {
            return "a transaction";
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {
            steps.add("begin");
        }

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            steps.add("commit");
        }

        @Override
        protected void doRollback(DefaultTransactionStatus status) {
            steps.add("rollback");
        }
    }

    @EnableTransactionManagement
    static class Beans {
        final Map<String, PlatformTransactionManager> made = new HashMap<>();
        final List<String> heard = new CopyOnWriteArrayList<>();

        final MockProducer<String, String> producer =
                new MockProducer<>(true, null, new StringSerializer(), new StringSerializer()) {
                    @Override
                    public void close(Duration timeout) {} // it serves every transaction
                };

        private <M extends AbstractPlatformTransactionManager> M note(String name, M manager) {
            made.put(name, manager);
            manager.setTransactionExecutionListeners(List.of(new TransactionExecutionListener() {
                @Override
                public void beforeBegin(TransactionExecution transaction) {
                    heard.add(name);
                }
            }));
            return manager;
        }

        @Bean
        DataSource dataSource() {
            return new DriverManagerDataSource("jdbc:h2:mem:managers");
        }

        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource dataSource) {
            var factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(dataSource);
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setManagedTypes(PersistenceManagedTypes.of(JpaTransactionsTest.Row.class.getName()));
            return factory;
        }

        @Bean
        JdbcTransactionManager jdbc(DataSource dataSource) {
            return note("jdbc", new JdbcTransactionManager(dataSource));
        }

        @Bean
        JpaTransactionManager jpa(EntityManagerFactory factory) {
            var manager = new JpaTransactionManager(factory);
            manager.setJpaPropertyMap(Map.of("jakarta.persistence.lock.timeout", 1234));
            return note("jpa", manager);
        }

        @Bean
        HibernateTransactionManager hibernate(EntityManagerFactory factory) {
            return note(
                    "hibernate", new HibernateTransactionManager(factory.unwrap(org.hibernate.SessionFactory.class)));
        }

        @Bean
        KafkaTransactionManager<String, String> kafka() {
            producer.initTransactions();
            return note("kafka", new KafkaTransactionManager<>(new MockProducerFactory<>((_, _) -> producer, "tx")));
        }

        @Bean
        Journal journal() {
            return note("journal", new Journal());
        }
    }

    @BeforeAll
    void start() {
        application = Applications.start(Beans.class);
        beans = application.getBean(Beans.class);
    }

    @AfterAll
    void stop() {
        application.close();
    }

    private PlatformTransactionManager manager(String name) {
        return application.getBean(name, PlatformTransactionManager.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc", "jpa", "hibernate", "kafka", "journal"})
    void beanIsTheOriginalAndKeepsItsListeners(String name) {
        beans.heard.clear();

        new TransactionTemplate(manager(name)).executeWithoutResult(_ -> {});

        assertThat(manager(name)).isSameAs(beans.made.get(name));
        assertThat(beans.heard).containsExactly(name);
    }

    @Test
    @SuppressWarnings("unchecked")
    void kafkaManagerCommitsItsRecordsAndLetsChildrenQuery() {
        var records =
                new KafkaTemplate<>(((KafkaTransactionManager<String, String>) manager("kafka")).getProducerFactory());
        var jdbc = new JdbcTemplate(application.getBean(DataSource.class));

        new TransactionTemplate(manager("kafka")).executeWithoutResult(_ -> {
            String found = coroutineScope(() -> async(() -> jdbc.queryForObject("select 'row'", String.class))
                    .await());
            records.send("orders", found).join();
            assertThat(beans.producer.history()).isEmpty();
        });

        assertThat(beans.producer.history()).extracting(ProducerRecord::value).containsExactly("row");
    }

    @Test
    void kafkaTransactionDoesNotHideTheDatabasesAroundIt() {
        var database = new TransactionTemplate(manager("jdbc"));
        var jdbc = new JdbcTemplate(application.getBean(DataSource.class));
        Runnable inChild = () -> coroutineScope(() -> {
            launch(() -> database.executeWithoutResult(_ -> jdbc.execute("select 1")));
        });

        assertThatThrownBy(() -> database.executeWithoutResult(
                        _ -> new TransactionTemplate(manager("kafka")).executeWithoutResult(_ -> inChild.run())))
                .isInstanceOf(IllegalTransactionStateException.class);
    }

    @Test
    void jpaManagerKeepsItsProperties() {
        var entities = SharedEntityManagerCreator.createSharedEntityManager(
                application.getBean(JpaTransactionManager.class).getEntityManagerFactory());

        new TransactionTemplate(manager("jpa"))
                .executeWithoutResult(_ ->
                        assertThat(entities.getProperties()).containsEntry("jakarta.persistence.lock.timeout", 1234));
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc", "jpa", "hibernate", "journal"})
    void childIsRefusedUnlessItsTransactionIsIndependent(String name) {
        var jdbc = new JdbcTemplate(application.getBean(DataSource.class));
        Runnable query = () -> jdbc.execute("select 1");
        try (var services = new AnnotationConfigApplicationContext()) {
            services.registerBean(PlatformTransactionManager.class, () -> manager(name));
            services.register(Annotated.class, Applications.Starter.class);
            services.refresh();
            var in = services.getBean(TransactionsContract.Transactions.class);
            Consumer<Runnable> inChild = work -> in.transaction(() -> coroutineScope(() -> {
                launch(work::run);
            }));

            inChild.accept(() -> in.independent(query));
            assertThatThrownBy(() -> inChild.accept(query)).isInstanceOf(IllegalTransactionStateException.class);
            assertThatThrownBy(() -> inChild.accept(() -> in.transaction(query)))
                    .isInstanceOf(IllegalTransactionStateException.class);
        }
    }

    @EnableTransactionManagement
    @Import(TransactionsContract.Transactions.class)
    static class Annotated {}

    @Test
    void childIsRefusedEvenIfTheManagerIsNoBean() {
        var dataSource = application.getBean(DataSource.class);

        assertThatThrownBy(() -> new TransactionTemplate(new JdbcTransactionManager(dataSource))
                        .execute(_ -> coroutineScope(
                                () -> async(dataSource::getConnection).await())))
                .isInstanceOf(IllegalTransactionStateException.class);
    }
}
