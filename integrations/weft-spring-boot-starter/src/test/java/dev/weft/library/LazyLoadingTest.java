package dev.weft.library;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineScope;
import dev.weft.flow.Flow;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Lazy collections and proxies, in transactions and under open-in-view on a real server. */
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        classes = LazyLoadingTest.Application.class,
        properties = "spring.jpa.open-in-view=true")
@DirtiesContext
class LazyLoadingTest {
    private static final int COUNT = 20;

    @Autowired
    Authors authors;

    @Autowired
    Work work;

    @Autowired
    EntityManager entities;

    @Autowired
    CoroutineScope scope;

    @LocalServerPort
    int port;

    @AutoConfigurationPackage
    @ImportAutoConfiguration({
        dev.weft.spring.WeftAutoConfiguration.class,
        TomcatServletWebServerAutoConfiguration.class,
        DispatcherServletAutoConfiguration.class,
        WebMvcAutoConfiguration.class,
        DataSourceAutoConfiguration.class,
        HibernateJpaAutoConfiguration.class,
        TransactionAutoConfiguration.class,
        DataJpaRepositoriesAutoConfiguration.class
    })
    @Import({Work.class, Pages.class})
    static class Application {}

    @RestController
    record Pages(Authors authors) {
        @GetMapping("/children")
        List<Integer> children() {
            return sizesInChildren(authors.findAll());
        }

        @GetMapping("/own")
        int own() {
            return withTimeout(
                    Duration.ofMinutes(1),
                    () -> authors.findById(0).orElseThrow().books.size());
        }

        @GetMapping("/repository")
        long repository() {
            return authors.count() + coroutineScope(() -> async(authors::count).await());
        }

        @GetMapping("/flow")
        Flow<Integer> flow() {
            return Flow.from(authors.findAll()).take(2).map(author -> author.books.size());
        }

        @ExceptionHandler
        String refused(IllegalTransactionStateException refusal) {
            return refusal.getMessage();
        }
    }

    private static List<Integer> sizesInChildren(List<Author> all) {
        return coroutineScope(() ->
                awaitAll(all.stream().map(author -> async(author.books::size)).toList()));
    }

    @BeforeEach
    void store() {
        if (authors.count() == 0) {
            authors.saveAll(IntStream.range(0, COUNT).mapToObj(Author::withBook).toList());
        }
    }

    private void assertRefusedInTransaction(String what, Supplier<?> body) {
        assertThatThrownBy(() -> work.inTransaction(body))
                .isInstanceOf(IllegalTransactionStateException.class)
                .hasMessageContainingAll(what, "lazily", "fetch join");
    }

    private String get(String path) {
        return RestClient.create()
                .get()
                .uri("http://127.0.0.1:" + port + path)
                .retrieve()
                .body(String.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, COUNT})
    void childrenAreRefusedLazyCollections(int children) {
        assertRefusedInTransaction(
                "Author.books", () -> sizesInChildren(authors.findAll().subList(0, children)));
    }

    @Test
    void grandchildIsRefusedALazyProxy() {
        assertRefusedInTransaction("Author", () -> {
            Author author = entities.find(Book.class, 1).author;
            return coroutineScope(() -> async(() -> async(author::name).await()).await());
        });
    }

    @Test
    void backgroundWorkIsRefusedToo() {
        assertRefusedInTransaction(
                "Author.books",
                () -> scope.async(authors.findAll().getFirst().books::size).await());
    }

    @Test
    void sessionOfASuspendedTransactionIsRefusedToo() {
        assertRefusedInTransaction("Author.books", () -> {
            List<Author> all = authors.findAll();
            return work.independently(() -> sizesInChildren(all));
        });
    }

    @Test
    void sessionIsSoundAfterARefusalAndChildrenReadWhatIsLoaded() {
        List<Integer> sizes = work.inTransaction(() -> {
            List<Author> all = authors.findAll();
            assertThatThrownBy(() -> sizesInChildren(all)).isInstanceOf(IllegalTransactionStateException.class);
            all.forEach(author -> org.hibernate.Hibernate.initialize(author.books));
            return sizesInChildren(all);
        });

        assertThat(sizes).hasSize(COUNT).containsOnly(1);
    }

    @Test
    void childLoadsLazilyInASessionOfItsOwn() {
        int size = work.inTransaction(() -> coroutineScope(() -> async(() -> work.independently(
                        () -> authors.findById(1).orElseThrow().books.size()))
                .await()));

        assertThat(size).isOne();
    }

    @Test
    void openInViewServesTheRequestAndItsFlowButNoChild() {
        assertThat(get("/own")).isEqualTo("1");
        assertThat(get("/flow")).isEqualTo("[1,1]");
        assertThat(get("/repository")).isEqualTo("40");
        assertThat(get("/children")).contains("Author.books lazily");
    }
}
