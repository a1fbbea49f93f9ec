package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.spring.Applications.start;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CancelledError;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import dev.weft.spring.support.ResponseJobs;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.web.context.reactive.GenericReactiveWebApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.support.GenericWebApplicationContext;
import tools.jackson.databind.json.JsonMapper;

/** Small applications that have nothing but Weft's auto-configuration. */
class SetupTest {
    static class Nothing {}

    private static String printedBy(Runnable work) {
        PrintStream console = System.out;
        var printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            work.run();
        } finally {
            System.setOut(console);
        }
        return printed.toString(UTF_8);
    }

    private static String orderInChild() {
        try (var _ = MDC.putCloseable("order", "7")) {
            return coroutineScope(() -> async(() -> MDC.get("order")).await());
        }
    }

    @Test
    void propagationLastsUntilTheLastApplicationCloses() {
        try (var _ = start(Nothing.class)) {
            start(Nothing.class).close();
            assertThat(orderInChild()).isEqualTo("7");
        }
        assertThat(orderInChild()).isNull();
    }

    @Test
    void failureInTheScopeIsLoggedAndSparesTheOthers() {
        try (var application = start(Nothing.class)) {
            var scope = application.getBean(CoroutineScope.class);

            String log = printedBy(() -> scope.launch(new CoroutineName("mailer"), () -> {
                        throw new IOException("no stamps");
                    })
                    .join());

            assertThat(log).contains("ERROR", "Coroutine mailer#", "java.io.IOException: no stamps");
            assertThat(scope.isActive()).isTrue();
        }
    }

    @Test
    void shutdownCancelsAfterTheGraceAndNamesWhatWillNotEnd() throws Exception {
        var application = start(Nothing.class, "weft.shutdown.grace=1ms", "weft.shutdown.cleanup=10ms");
        var started = new CountDownLatch(2);
        var release = CompletableDeferred.<String>create();
        Runnable stubborn = () -> nonCancellable(() -> {
            started.countDown();
            release.await();
        });
        Job worker = application.getBean(CoroutineScope.class).launch(new CoroutineName("worker"), stubborn::run);
        Flow<Object> flow = application.getBean(ResponseJobs.class).track(Flow.flow(_ -> stubborn.run()));
        Job response = CoroutineScope.global().launch(new CoroutineName("response"), flow::toList);
        started.await();

        assertThat(printedBy(application::close)).contains("weft.shutdown.cleanup", "worker", "response");

        release.complete("");
        Coroutines.joinAll(worker, response);
        assertThat(List.of(worker, response)).allMatch(Job::isCancelled);
    }

    @Test
    void scopeOutlivesAPauseOrAStop() {
        try (var application = start(Nothing.class)) {
            application.pause();
            application.restart();
            application.stop();
            application.start();

            assertThat(application.getBean(CoroutineScope.class).async(() -> 1).await())
                    .isEqualTo(1);
        }
    }

    static class Broken {
        static volatile Job worker;

        @Bean
        Object broken(CoroutineScope scope) {
            worker = scope.launch(Coroutines::awaitCancellation);
            throw new IllegalStateException("cannot start");
        }
    }

    @Test
    void failedStartLeavesNothingBehind() {
        assertThatThrownBy(() -> start(Broken.class, "logging.level.org.springframework=off"))
                .hasRootCauseMessage("cannot start");

        assertThat(Broken.worker.state()).isEqualTo(Job.State.CANCELLED);
        assertThat(orderInChild()).isNull();
    }

    @Test
    void negativeDurationIsRefusedByName() {
        assertThatThrownBy(
                        () -> start(Nothing.class, "weft.shutdown.grace=-1s", "logging.level.org.springframework=off"))
                .rootCause()
                .hasMessageContainingAll("weft.shutdown.grace", "negative");
    }

    @EnableResilientMethods
    static class Flaky {
        final AtomicInteger attempts = new AtomicInteger();

        public int attempts() {
            return attempts.getAndSet(0);
        }

        @Retryable(delay = 1)
        public void call(Callable<?> body) throws Exception {
            attempts.incrementAndGet();
            body.call();
        }

        @Retryable(delay = 600_000)
        public void callPatiently(Callable<?> body) throws Exception {
            call(body);
        }
    }

    @Test
    void retryableGivesUpOnlyWhenCancelled() {
        try (var application = start(Flaky.class)) {
            Flaky flaky = application.getBean(Flaky.class);
            var failure = new IOException("down");

            assertThatThrownBy(() -> coroutineScope(() -> flaky.call(() -> {
                        currentJob().cancel();
                        return awaitCancellation();
                    })))
                    .isInstanceOfAny(CancelledError.class, CancellationException.class);
            assertThat(flaky.attempts()).isEqualTo(1);

            assertThatThrownBy(() -> coroutineScope(() -> flaky.call(() -> {
                        currentJob().cancel();
                        throw failure;
                    })))
                    .isSameAs(failure);
            assertThat(flaky.attempts()).isEqualTo(1);

            assertThatThrownBy(() -> flaky.call(() -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(flaky.attempts()).isEqualTo(4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.7.18", "3.0.0", "3.4.13"})
    void olderBootIsRefusedWithTheVersions(String version) {
        assertThatThrownBy(() -> BootVersionCheck.check(version)).hasMessageContainingAll("3.5 or 4.x", version);
    }

    @Test
    void cancellationDuringTheBackOffIsNoFailure() {
        try (var application = start(Flaky.class)) {
            Flaky flaky = application.getBean(Flaky.class);
            var thread = new AtomicReference<Thread>();
            Deferred<?> call = CoroutineScope.global().async(() -> {
                flaky.callPatiently(() -> {
                    thread.set(Thread.currentThread());
                    throw new IOException("down");
                });
                return null;
            });
            while (thread.get() == null || thread.get().getState() != Thread.State.TIMED_WAITING) {
                Thread.onSpinWait();
            }

            call.cancelAndJoin();

            assertThat(call.state()).isEqualTo(Job.State.CANCELLED);
            assertThat(flaky.attempts()).isEqualTo(1);
        }
    }

    @Test
    void gaugeCountsEachCoroutineUntilItEnds() {
        try (var application = start(Nothing.class)) {
            var meters = new SimpleMeterRegistry();
            application.getBean(CoroutineMetrics.class).bindTo(meters);
            var active = meters.get("weft.coroutines.active").gauge();

            assertThat(coroutineScope(
                            () -> async(() -> async(active::value).await()).await()))
                    .isEqualTo(2);
            assertThat(active.value()).isZero();
        }
    }

    static class StackedDataSources {
        @Bean
        EmbeddedDatabase embedded() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }

        @Bean
        LazyConnectionDataSourceProxy lazy(EmbeddedDatabase embedded) {
            return new LazyConnectionDataSourceProxy(embedded);
        }

        @Bean
        JdbcTransactionManager transactions(LazyConnectionDataSourceProxy lazy) {
            return new JdbcTransactionManager(lazy);
        }
    }

    @Test
    void guardHoldsWhereConnectionsAreTakenLate() {
        try (var application = start(StackedDataSources.class)) {
            var jdbc = new JdbcTemplate(application.getBean(LazyConnectionDataSourceProxy.class));
            var joining = new TransactionTemplate(application.getBean(JdbcTransactionManager.class));
            var independent = new TransactionTemplate(application.getBean(JdbcTransactionManager.class));
            independent.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
            Function<TransactionTemplate, Integer> queryInChild = own -> joining.execute(_ ->
                    coroutineScope(() -> async(() -> own.execute(_ -> jdbc.queryForObject("select 1", Integer.class)))
                            .await()));

            assertThat(queryInChild.apply(independent)).isEqualTo(1);
            assertThatThrownBy(() -> queryInChild.apply(joining)).isInstanceOf(IllegalTransactionStateException.class);
        }
    }

    static class FinalDataSource {
        @Bean
        DataSource dataSource() {
            var h2 = new JdbcDataSource();
            h2.setURL("jdbc:h2:mem:");
            return h2;
        }
    }

    @Test
    void dataSourceOfAFinalClassIsCancellableToo() {
        try (var application = start(FinalDataSource.class)) {
            var dataSource = application.getBean(DataSource.class);

            assertThatThrownBy(() -> withTimeout(Duration.ofMillis(100), () -> {
                        try (var connection = dataSource.getConnection("sa", "");
                                var statement = connection.createStatement()) {
                            statement.execute(
                                    "select sum(a.x * b.x) from system_range(1, 1000000) a, system_range(1, 1000000) b");
                        }
                    }))
                    .isInstanceOf(TimedOutException.class);
        }
    }

    private static List<String> properties() throws IOException {
        return JsonMapper.shared()
                .readTree(Files.readString(Path.of("src/main/resources/META-INF/spring-configuration-metadata.json")))
                .get("properties")
                .findValuesAsString("name");
    }

    @Test
    void metadataAndGuideListExactlyThePropertiesThatTheCodeReads() throws IOException {
        var sources = new StringBuilder();
        try (var files = Files.walk(Path.of("src/main/java/dev/weft/spring"))) {
            for (Path file : files.filter(file -> file.toString().endsWith("Configuration.java"))
                    .toList()) {
                sources.append(Files.readString(file));
            }
        }
        var read = Pattern.compile("\"(weft\\.[\\w.-]+)\"")
                .matcher(sources)
                .results()
                .map(name -> name.group(1));

        assertThat(read.distinct()).containsExactlyInAnyOrderElementsOf(properties());
        assertThat(Files.readString(Path.of("../../docs/guide/services.md"))).contains(properties());
    }

    @ParameterizedTest
    @ValueSource(strings = {"SERVLET", "REACTIVE"})
    void everyPartCanBeTurnedOff(WebApplicationType stack) throws IOException {
        var off = new HashMap<String, Object>(Map.of("management.endpoints.web.exposure.include", "*"));
        properties().stream().filter(name -> name.endsWith(".enabled")).forEach(name -> off.put(name, false));
        try (GenericApplicationContext application = stack == WebApplicationType.SERVLET
                ? new GenericWebApplicationContext()
                : new GenericReactiveWebApplicationContext()) {
            application.getEnvironment().getPropertySources().addFirst(new MapPropertySource("off", off));
            new AnnotatedBeanDefinitionReader(application).register(Applications.Starter.class, FinalDataSource.class);
            application.refresh();

            assertThat(application.getBeanDefinitionNames())
                    .filteredOn(name -> name.startsWith("weft") || name.equals("coroutineScope"))
                    .containsExactlyInAnyOrder("weftResponseJobs", "weftShutdown");
            assertThat(application.getBean(DataSource.class)).isInstanceOf(JdbcDataSource.class);
        }
    }
}
