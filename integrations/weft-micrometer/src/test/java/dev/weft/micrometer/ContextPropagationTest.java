package dev.weft.micrometer;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withContext;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import brave.Tracing;
import brave.context.slf4j.MDCScopeDecorator;
import brave.propagation.ThreadLocalCurrentTraceContext;
import dev.weft.Cancellable;
import dev.weft.CloseableDispatcher;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Dispatchers;
import dev.weft.Start;
import dev.weft.flow.Flow;
import io.micrometer.context.ContextRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/** With the real Logback, Brave and Spring Security. */
class ContextPropagationTest {
    private static final String NOTHING = "null null null null";

    private final Tracing brave = Tracing.newBuilder()
            .currentTraceContext(ThreadLocalCurrentTraceContext.newBuilder()
                    .addScopeDecorator(MDCScopeDecorator.get())
                    .build())
            .build();
    private final Tracer tracer =
            new BraveTracer(brave.tracer(), new BraveCurrentTraceContext(brave.currentTraceContext()));
    private final ObservationRegistry observations = ObservationRegistry.create();
    private final CloseableDispatcher bound = Dispatchers.newSingleThread("bound");
    private final Cancellable installation = ContextPropagation.install(tracer);

    ContextPropagationTest() {
        observations.observationConfig().observationHandler(new DefaultTracingObservationHandler(tracer));
    }

    @AfterEach
    void uninstall() {
        installation.cancel();
        bound.close();
        brave.close();
        ContextRegistry.getInstance().removeThreadLocalAccessor("custom");
    }

    private static void signIn(String user) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, ""));
    }

    private static String user() {
        Authentication user = SecurityContextHolder.getContext().getAuthentication();
        return user == null ? null : user.getName();
    }

    private String span() {
        Span span = tracer.currentSpan();
        return span == null ? null : span.context().spanId();
    }

    private String state() {
        Observation observation = observations.getCurrentObservation();
        Map<String, String> mdc = MDC.getCopyOfContextMap();
        return user() + " "
                + (observation == null ? null : observation.getContext().getName()) + " " + span() + " "
                + (mdc == null || mdc.isEmpty() ? null : new TreeMap<>(mdc));
    }

    private void inRequest(String user, Runnable body) {
        signIn(user);
        MDC.put("request", user);
        Observation.createNotStarted(user, observations).observe(() -> coroutineScope(body::run));
    }

    /** What a task that is no coroutine finds on the bound thread. */
    private String stateOfBoundThread() {
        return CoroutineScope.global()
                .async(bound.plus(ContextPropagator.none()), this::state)
                .await();
    }

    @Test
    void stateFollowsChildrenProducersAndBoundThreads() {
        inRequest("ada", () -> {
            String expected = state();
            assertThat(expected).startsWith("ada ada " + span()).contains("request=ada", "spanId=" + span());

            assertThat(async(() -> async(this::state).await()).await()).isEqualTo(expected);
            assertThat(async(Start.UNDISPATCHED, this::state).await()).isEqualTo(expected);
            assertThat(Flow.of(1).map(_ -> state()).flowOn(Dispatchers.IO).toList())
                    .containsExactly(expected);
            assertThat(withContext(bound, this::state)).isEqualTo(expected);
            assertThat(state()).isEqualTo(expected);
        });
        assertThat(stateOfBoundThread()).isEqualTo(NOTHING);
    }

    @Test
    void childsChangesReachItsChildrenAndNobodyElse() {
        inRequest("ada", () -> {
            String before = state();
            String ofGrandchild = async(() -> {
                        signIn("eve");
                        MDC.put("step", "2");
                        return async(this::state).await();
                    })
                    .await();

            assertThat(ofGrandchild).startsWith("eve ").contains("step=2");
            assertThat(state()).isEqualTo(before);
            assertThat(async(this::state).await()).isEqualTo(before);
        });
    }

    @Test
    void childHasTheUserOfItsLaunchHoweverLateItStarts() {
        inRequest("ada", () -> {
            Deferred<String> child = async(Start.LAZY, ContextPropagationTest::user);
            signIn("eve");
            assertThat(child.await()).isEqualTo("ada");
        });
    }

    @Test
    void spanThatACoroutineOpensIsTheParentOfItsChildrens() {
        Callable<String> parentOfNewSpan = () -> Observation.createNotStarted("child", observations)
                .observe(() -> tracer.currentSpan().context().parentId());
        inRequest(
                "ada",
                () -> launch(() -> {
                    Observation.createNotStarted("step", observations)
                            .observe(() ->
                                    assertThat(async(parentOfNewSpan).await()).isEqualTo(span()));
                    try (var _ = tracer.withSpan(tracer.nextSpan().start())) {
                        assertThat(async(parentOfNewSpan).await()).isEqualTo(span());
                    }
                }));
    }

    @Test
    void coroutineThatWaitsOnABoundThreadTakesItsOwnChangesWithIt() {
        inRequest(
                "ada",
                () -> withContext(bound, () -> {
                    signIn("eve");
                    MDC.put("step", "2");
                    String outside = state();
                    Observation.createNotStarted("step", observations).observe(this::checkAcrossAWait);
                    assertThat(state()).isEqualTo(outside);
                    try (var _ = tracer.withSpan(tracer.nextSpan().start())) {
                        checkAcrossAWait();
                    }
                    assertThat(state()).isEqualTo(outside);
                    checkAcrossAWait();
                }));
        assertThat(stateOfBoundThread()).isEqualTo(NOTHING);
    }

    private void checkAcrossAWait() {
        String before = state();
        assertThat(stateOfBoundThread()).isEqualTo(NOTHING);
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void boundThreadsOwnStateIsHiddenAndThenPutBack() {
        String own = CoroutineScope.global()
                .async(bound.plus(ContextPropagator.none()), () -> {
                    signIn("owner");
                    MDC.put("thread", "bound");
                    Observation.start("owner", observations).openScope();
                    return state();
                })
                .await();

        assertThat(withContext(bound, this::state)).isEqualTo(NOTHING);
        assertThat(stateOfBoundThread()).isEqualTo(own);
    }

    @Test
    void coroutineLaunchedWithNoneHasNothing() {
        inRequest(
                "ada",
                () -> assertThat(async(ContextPropagator.none(), this::state).await())
                        .isEqualTo(NOTHING));
    }

    @Test
    @SuppressWarnings("ThreadLocalUsage")
    void registeredThreadLocalFollows() {
        var tenant = new ThreadLocal<String>();
        ContextRegistry.getInstance().registerThreadLocalAccessor("custom", tenant);
        tenant.set("blue");

        assertThat(withContext(bound, tenant::get)).isEqualTo("blue");
        assertThat(withContext(bound.plus(ContextPropagator.none()), tenant::get))
                .isNull();
    }

    @Test
    void accessorThatThrowsFailsTheCoroutineAndLeavesNothingOnTheThread() {
        var failure = new IllegalStateException("broken accessor");
        inRequest("ada", () -> {
            Consumer<String> set = _ -> {
                throw failure;
            };
            ContextRegistry.getInstance().registerThreadLocalAccessor("custom", () -> "value", set, () -> {});

            assertThatThrownBy(() -> withContext(bound, this::state)).isSameAs(failure);
        });
        assertThat(stateOfBoundThread()).isEqualTo(NOTHING);
    }

    @Test
    void propagationEndsWithTheLastInstallation() {
        Cancellable second = ContextPropagation.install();
        inRequest("ada", () -> {
            installation.cancel();
            installation.cancel();
            assertThat(async(this::state).await()).isEqualTo(state());

            second.cancel();
            assertThat(async(this::state).await()).isEqualTo(NOTHING);
        });
    }
}
