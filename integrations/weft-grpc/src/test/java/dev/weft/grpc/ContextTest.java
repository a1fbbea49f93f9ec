package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.timeLeft;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.grpc.Kind.num;
import static dev.weft.grpc.Kind.nums;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.CompletableDeferred;
import dev.weft.ContextPropagator;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContextTest extends Loopback {
    private static final Context.Key<Long> USER = Context.keyWithDefault("user", -1L);

    static ServerInterceptor under(UnaryOperator<Context> change) {
        return new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                return Contexts.interceptCall(change.apply(Context.current()), call, headers, next);
            }
        };
    }

    private static long userOfAGrandchild() {
        return async(
                        Dispatchers.IO,
                        () -> Flow.of(0).map(_ -> USER.get()).buffer().single())
                .await();
    }

    @ParameterizedTest
    @EnumSource
    void eachCallsValuesReachItsOwnHandlersChildren(Kind kind) {
        var users = new AtomicInteger();
        NumbersStub stub = serveValue(
                ContextTest::userOfAGrandchild, under(call -> call.withValue(USER, (long) users.getAndIncrement())));

        assertThat(Flow.range(0, 20)
                        .mapConcurrent(20, _ -> kind.call(stub).getFirst())
                        .toList())
                .containsExactlyInAnyOrderElementsOf(nums(20).map(Num::getValue).toList());
        assertThat(coroutineScope(ContextTest::userOfAGrandchild)).isEqualTo(-1);
    }

    @Test
    void aScopeThatCapturesNothingStillGivesTheHandlerItsCallsValues() {
        try (var scope = CoroutineScope.create(ContextPropagator.none())) {
            var service = new FlowService(scope, requests -> requests.map(_ -> num(userOfAGrandchild())));

            assertThat(Kind.UNARY.call(serve(service, under(call -> call.withValue(USER, 7L)))))
                    .containsExactly(7L);
        }
    }

    @Test
    void aClientsValuesReachItsChildrenAndItsRequests() throws Exception {
        Rpc.propagateContext();
        NumbersStub stub = serveFlow(requests -> requests);

        Num echoed = Context.current()
                .withValue(USER, 7L)
                .call(() -> coroutineScope(() -> async(
                                () -> Rpc.callClientStream(stub::clientStream, nums(1).map(_ -> num(USER.get()))))
                        .await()));

        assertThat(echoed).isEqualTo(num(7));
    }

    @Test
    void coroutinesThatShareAThreadKeepTheirOwnContextsAcrossWaits() throws Exception {
        assumeTrue(Dispatchers.isTuned(), "waiting on a bound thread needs the flag");
        Rpc.propagateContext();

        try (var thread = Dispatchers.newSingleThread("shared")) {
            Context.current()
                    .withValue(USER, 1L)
                    .run(() -> runBlocking(thread, () -> {
                        launch(() -> Context.current().withValue(USER, 2L).run(() -> {
                            yieldNow();
                            events.send("changed " + USER.get());
                        }));
                        launch(() -> events.send("inherited " + USER.get()));
                    }));
        }

        expect("inherited 1", "changed 2");
    }

    @Test
    void aCancelledHandlerCanMakeACallInItsCleanup() {
        NumbersStub audit = serveValue(() -> 7L);
        NumbersStub stub = serveValue(() -> {
            try {
                events.send("started");
                return awaitCancellation();
            } finally {
                nonCancellable(() -> events.send("audited " + Kind.UNARY.call(audit)));
            }
        });

        coroutineScope(() -> {
            Job caller = launch(() -> Kind.UNARY.call(stub));
            expect("started");
            caller.cancel();
        });

        expect("audited [7]");
    }

    @Test
    void workThatOutlivesItsHandlerCanStillCall() {
        NumbersStub audit = serveValue(() -> timeLeft().isEmpty() ? 7L : 0L);
        NumbersStub stub = serveValue(() -> {
            var ended = CompletableDeferred.<Context>create();
            Context.current().addListener(ended::complete, Runnable::run);
            handlers.launch(() -> {
                ended.await();
                events.send("audited " + Kind.UNARY.call(audit));
            });
            return 0L;
        });

        withTimeout(ofMinutes(1), () -> Kind.UNARY.call(stub));

        expect("audited [7]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aContextThatTheCallerCancelsEndsTheCall(boolean inHandler) throws Exception {
        NumbersStub hanging = serveValue(this::hang);
        Callable<Long> caller = () -> coroutineScope(() -> {
            Context.CancellableContext own = Context.current().withCancellation();
            launch(() -> {
                expect("started");
                own.close();
            });
            return (long) own.call(() -> statusOf(() -> Kind.UNARY.call(hanging)))
                    .getCode()
                    .value();
        });

        long code = inHandler ? Kind.UNARY.call(serveValue(caller)).getFirst() : caller.call();

        assertThat(code).isEqualTo(Status.Code.CANCELLED.value());
        expect("stopped");
    }

    @Test
    void aDeadlineThatAHandlerPutsInTheContextCounts() {
        NumbersStub last = serveValue(() -> timeLeft().orElseThrow().toSeconds());
        NumbersStub first = serveValue(() -> {
            try (var own = Context.current().withDeadlineAfter(100, SECONDS, ForkJoinPool.commonPool())) {
                return own.call(() -> Kind.UNARY.call(last).getFirst());
            }
        });

        assertThat(Kind.UNARY.call(first).getFirst()).isBetween(70L, 99L);
        assertThat(withTimeout(ofMinutes(10), () -> Kind.UNARY.call(first).getFirst()))
                .isBetween(70L, 99L);
    }

    @Test
    void aPlainThreadThatIsGivenAHandlersContextKeepsItsDeadline() {
        NumbersStub last = serveValue(() -> timeLeft().orElseThrow().toSeconds());
        NumbersStub first = serveValue(() -> CompletableFuture.supplyAsync(
                        () -> Kind.UNARY.call(last).getFirst(),
                        Context.current().fixedContextExecutor(Thread::startVirtualThread))
                .get());

        assertThat(withTimeout(ofSeconds(100), () -> Kind.UNARY.call(first).getFirst()))
                .isBetween(70L, 99L);
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerIsCancelledEvenIfAnInterceptorHasForkedItsContext(Kind kind) {
        NumbersStub stub = serveValue(this::hang, under(Context::fork));

        coroutineScope(() -> {
            Job caller = launch(() -> kind.call(stub));
            expect("started");
            caller.cancel();
        });

        expect("stopped");
    }
}
