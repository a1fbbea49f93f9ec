package dev.weft.spring;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.weft.CompletableJob;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What holds with each transaction manager, on a real pool. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class TransactionsContract {
    /** Runs for minutes. */
    static final String SLOW_ON_H2 =
            "select sum(a.x * b.x) from system_range(1, 1000000) a, system_range(1, 1000000) b";

    ConfigurableApplicationContext application;
    JdbcTemplate jdbc;
    Transactions in;
    CoroutineScope scope;

    static class Transactions {
        @Transactional
        public void transaction(Runnable body) {
            body.run();
        }

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void independent(Runnable body) {
            body.run();
        }
    }

    abstract SpringApplicationBuilder builder();

    abstract void insert(int id);

    /** Runs for minutes. */
    String slowQuery() {
        return SLOW_ON_H2;
    }

    @BeforeAll
    void start() {
        application = builder()
                .sources(Transactions.class)
                .web(WebApplicationType.NONE)
                .run();
        jdbc = application.getBean(JdbcTemplate.class);
        in = application.getBean(Transactions.class);
        scope = application.getBean(CoroutineScope.class);
        jdbc.execute("create table if not exists starter_row (id int primary key)");
    }

    /** The last test, as it ends the application. */
    @AfterAll
    void scopeEndsBeforeThePoolCloses() {
        if (application == null) {
            return;
        }
        var pool = application.getBean(HikariDataSource.class);
        Deferred<Boolean> lastWords = scope.async(() -> {
            while (!isClosedToOutsiders()) {
                delay(1);
            }
            jdbc.execute("drop table starter_row");
            return true;
        });

        application.close();

        assertThat(lastWords.getCompleted()).isTrue();
        assertThat(pool.isClosed()).isTrue();
    }

    private boolean isClosedToOutsiders() {
        return CoroutineScope.global()
                .async(() -> scope.launch(() -> {}).isCancelled())
                .await();
    }

    @BeforeEach
    void clear() {
        jdbc.update("delete from starter_row");
    }

    List<Integer> rows() {
        return jdbc.queryForList("select id from starter_row order by id", Integer.class);
    }

    void assertRefused(Runnable work) {
        assertThatThrownBy(() -> in.transaction(() -> coroutineScope(() -> {
                    insert(1);
                    work.run();
                })))
                .isInstanceOf(IllegalTransactionStateException.class)
                .hasMessageContainingAll("Transactions.transaction", "REQUIRES_NEW", "ContextPropagator.none()");
        assertThat(rows()).isEmpty();
    }

    @Test
    void childIsRefusedAConnection() {
        assertRefused(() -> launch(this::rows));
    }

    @Test
    void childIsRefusedATransactionThatOnlyLooksLikeJoining() {
        assertRefused(() -> launch(() -> in.transaction(() -> insert(2))));
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                TransactionDefinition.PROPAGATION_REQUIRED,
                TransactionDefinition.PROPAGATION_SUPPORTS,
                TransactionDefinition.PROPAGATION_NOT_SUPPORTED
            })
    void childIsRefusedATemplateThatIsNotIndependent(int propagation) {
        var template = new TransactionTemplate(application.getBean(PlatformTransactionManager.class));
        template.setPropagationBehavior(propagation);

        assertRefused(() -> launch(() -> template.execute(_ -> rows())));
        assertRefused(() -> launch(() ->
                template.execute(_ -> coroutineScope(() -> async(this::rows).await()))));
    }

    @Test
    void childIsRefusedWhatItWritesInATemplate() {
        var template = new TransactionTemplate(application.getBean(PlatformTransactionManager.class));

        assertRefused(() -> launch(() -> template.executeWithoutResult(_ -> insert(2))));
    }

    @Test
    void childIsRefusedEvenIfTheTransactionHasEndedFirst() {
        var ended = CompletableJob.create();

        assertThatThrownBy(() -> coroutineScope(() -> {
                    in.transaction(() -> launch(() -> {
                        ended.join();
                        rows();
                    }));
                    ended.complete();
                }))
                .isInstanceOf(IllegalTransactionStateException.class);
    }

    @Test
    void flowsProducerAndBoundThreadAreRefusedOutsideAnyScope() {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            for (Runnable work : List.<Runnable>of(
                    () -> Flow.of(1).map(_ -> rows()).flowOn(Dispatchers.IO).toList(),
                    () -> withContext(bound, this::rows))) {
                assertThatThrownBy(() -> in.transaction(work)).isInstanceOf(IllegalTransactionStateException.class);
            }
        }
    }

    @Test
    void workInAScopeOfItsOwnIsNotRefusedWhileTheTransactionIsOpen() {
        try (var own = CoroutineScope.supervised()) {
            for (CoroutineScope background : List.of(scope, own, CoroutineScope.global())) {
                List<List<Integer>> seen = new ArrayList<>();
                Runnable launchAndWait = () -> seen.add(
                        background.async(() -> async(this::rows).await()).await());

                in.transaction(launchAndWait);
                in.transaction(() -> coroutineScope(launchAndWait::run));

                assertThat(seen).containsExactly(List.of(), List.of());
            }
        }
    }

    @Test
    void failedCallbackLeavesTheThreadOutsideAnyTransaction() {
        assertThatThrownBy(() -> in.transaction(() ->
                        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                            @Override
                            public void beforeCommit(boolean readOnly) {
                                throw new CannotCreateTransactionException("veto");
                            }
                        })))
                .hasMessage("veto");

        assertThat(coroutineScope(() -> async(this::rows).await())).isEmpty();
        assertRefused(() -> launch(this::rows));
    }

    @Test
    void callbacksAfterTheCommitRunToTheirEndAndTheCallerGetsItsResult() {
        List<String> steps = new ArrayList<>();
        String result = coroutineScope(() -> withTimeoutOrNull(Duration.ofMillis(300), () -> {
            Job timed = currentJob();
            in.transaction(() -> {
                insert(1);
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        while (timed.isActive()) {
                            delay(1);
                        }
                        in.independent(() -> insert(2));
                        steps.add("after commit");
                    }

                    @Override
                    public void afterCompletion(int status) {
                        in.independent(() -> insert(3));
                        steps.add("after completion");
                    }
                });
            });
            return "stored";
        }));

        if (!rows().contains(1)) { // a stalled machine has spent the time before the commit
            assertThat(result).isNull();
            return;
        }
        assertThat(result).isEqualTo("stored");
        assertThat(steps).containsExactly("after commit", "after completion");
        assertThat(rows()).containsExactly(1, 2, 3);
    }

    @Test
    void callbackAfterTheRollbackOfACancelledCoroutineRunsToItsEnd() {
        assertThatThrownBy(() -> coroutineScope(() -> in.transaction(() -> {
                    insert(1);
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void afterCompletion(int status) {
                            in.independent(() -> insert(2));
                        }
                    });
                    currentJob().cancel();
                    ensureActive();
                })))
                .isInstanceOf(CancellationException.class);

        assertThat(rows()).containsExactly(2);
    }

    @Test
    void grandchildIsRefused() {
        assertRefused(() -> launch(() -> launch(this::rows)));
    }

    @Test
    void flowsProducerIsRefused() {
        assertRefused(() -> Flow.of(1).map(_ -> rows()).flowOn(Dispatchers.IO).toList());
    }

    @Test
    void boundThreadIsRefusedAndThenLeftClean() {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            assertRefused(() -> withContext(bound, this::rows));
            assertThat(withContext(bound, this::rows)).isEmpty();
        }
    }

    @Test
    void childIsRefusedAgainAfterItsIndependentTransaction() {
        assertRefused(() -> launch(() -> {
            in.independent(this::rows);
            rows();
        }));
    }

    @Test
    void scopeFunctionsStayInTheTransaction() {
        assertThatThrownBy(() -> in.transaction(() -> {
                    withTimeout(Duration.ofMinutes(1), () -> withContext(Dispatchers.IO, () -> insert(1)));
                    throw new IllegalStateException("undo");
                }))
                .hasMessage("undo");
        assertThat(rows()).isEmpty();
    }

    @Test
    void independentTransactionOutlastsTheLaunchersRollback() {
        var template = new TransactionTemplate(application.getBean(PlatformTransactionManager.class));
        template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);

        assertThatThrownBy(() -> in.transaction(() -> {
                    insert(1);
                    coroutineScope(() -> {
                        launch(() -> in.independent(() -> in.transaction(() -> insert(2))));
                        launch(() -> template.executeWithoutResult(_ -> insert(3)));
                        launch(ContextPropagator.none(), () -> in.transaction(() -> insert(4)));
                    });
                    throw new IllegalStateException("undo");
                }))
                .hasMessage("undo");
        assertThat(rows()).containsExactly(2, 3, 4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void workInAScopeOfItsOwnIsNotRefusedAfterTheTransactionEither(boolean commits) {
        var child = new AtomicReference<Deferred<List<Integer>>>();
        var ended = new CountDownLatch(1);
        new TransactionTemplate(application.getBean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
            insert(1);
            child.set(scope.async(() -> {
                ended.await();
                return rows();
            }));
            if (!commits) {
                status.setRollbackOnly();
            }
        });
        ended.countDown();

        assertThat(child.get().await()).hasSize(commits ? 1 : 0);
    }

    @Test
    void childOfACallbackAfterTheCommitIsNotRefused() {
        List<Integer> seen = new ArrayList<>();
        in.transaction(() -> {
            insert(1);
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    seen.addAll(coroutineScope(() -> async(() -> rows()).await()));
                }
            });
        });
        assertThat(seen).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void timeoutStopsTheQueryAndRollsBack(boolean virtual) throws Exception {
        try (var thread = virtual ? Executors.newVirtualThreadPerTaskExecutor() : Executors.newSingleThreadExecutor()) {
            var call = thread.submit(() -> withTimeout(
                    Duration.ofMillis(300),
                    () -> in.transaction(() -> {
                        insert(1);
                        jdbc.execute(slowQuery());
                    })));

            assertThat(catchThrowable(call::get))
                    .cause()
                    .isInstanceOf(TimedOutException.class)
                    .hasNoSuppressedExceptions();
        }
        assertThat(rows()).isEmpty();
    }

    @Test
    void poolKeepsItsClassItsMetricsAndItsHealth() {
        var meters = application.getBean(MeterRegistry.class);

        assertThat(application.getBean(HikariDataSource.class).getMaximumPoolSize())
                .isEqualTo(10);
        assertThat(meters.get("hikaricp.connections.max").gauge().value()).isEqualTo(10);
        assertThat(meters.get("jdbc.connections.max").gauge().value()).isEqualTo(10);
        assertThat(application
                        .getBean("dbHealthContributor", HealthIndicator.class)
                        .health()
                        .getStatus())
                .isEqualTo(Status.UP);
    }

    @Test
    void endpointIsNotExposedByDefault() {
        assertThat(application.getBeansOfType(CoroutinesEndpoint.class)).isEmpty();
    }
}
