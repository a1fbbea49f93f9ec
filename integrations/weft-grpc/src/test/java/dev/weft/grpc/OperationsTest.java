package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc;
import dev.weft.grpc.proto.NumbersGrpc.NumbersImplBase;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Weft beside the rest of a real server: plain service methods, interceptors and the log. */
class OperationsTest extends Loopback {
    private NumbersStub servePlainly(Consumer<StreamObserver<Num>> method) {
        Rpc.propagateContext();
        return serve(new NumbersImplBase() {
            @Override
            public void unary(Num request, StreamObserver<Num> observer) {
                method.accept(observer);
            }
        });
    }

    @Test
    void workThatAPlainMethodLaunchesIntoAnotherScopeKeepsItsValuesAndCanCallAfterwards() {
        Context.Key<String> user = Context.key("user");
        NumbersStub audit = serveValue(() -> 7L);
        NumbersStub stub = servePlainly(observer -> {
            var ended = CompletableDeferred.<Context>create();
            Context.current().addListener(ended::complete, Runnable::run);
            Runnable start = () -> handlers.launch(() -> {
                ended.await();
                var plainly = NumbersGrpc.newBlockingStub(audit.getChannel()).unary(Kind.num(1));
                events.send(user.get() + " " + Kind.UNARY.call(audit) + " " + plainly.getValue());
            });
            Context.current().withValue(user, "ada").run(() -> {
                start.run();
                coroutineScope(() -> launch(start::run));
            });
            observer.onNext(Kind.num(0));
            observer.onCompleted();
        });

        withTimeout(ofMinutes(1), () -> Kind.UNARY.call(stub));

        expect("ada [7] 7", "ada [7] 7");
    }

    @Test
    void theChildrenThatAPlainMethodWaitsForStillFollowItsCall() {
        NumbersStub hanging = serveValue(this::hang);
        NumbersStub stub = servePlainly(observer -> {
            statusOf(() ->
                    coroutineScope(() -> async(() -> Kind.UNARY.call(hanging)).await()));
        });

        coroutineScope(() -> {
            Job caller = launch(() -> Kind.UNARY.call(stub));
            expect("started");
            caller.cancel();
        });

        expect("stopped");
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatAnInterceptorClosesIsNotReported(Kind kind) {
        ServerInterceptor quota = new ServerInterceptor() {
            @Override
            public <Q, R> ServerCall.Listener<Q> interceptCall(
                    ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
                var closing = new SimpleForwardingServerCall<>(call) {
                    @Override
                    public void sendMessage(R message) {
                        super.sendMessage(message);
                        super.close(Status.RESOURCE_EXHAUSTED, new Metadata());
                    }
                };
                return next.startCall(closing, headers);
            }
        };

        for (int responses = 1; responses < 4; responses++) {
            Flow<Num> answer = Kind.nums(responses);
            assertThat(statusOf(() -> kind.call(serveFlow(_ -> answer, quota))).getCode())
                    .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
        }
    }

    @Test
    void withNoExceptionHandlerAFailureGoesToTheLog() {
        var broken = new IllegalStateException("broken");
        Channel<LogRecord> logged = Channel.unlimited();
        Logger logger = Logger.getLogger(Rpc.class.getName());
        logger.setUseParentHandlers(false);
        logger.addHandler(new Handler() {
            @Override
            public void publish(LogRecord record) {
                logged.trySend(record);
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
        NumbersStub stub = serve(new FlowService(CoroutineScope.global(), _ -> {
            throw broken;
        }));

        assertThat(statusOf(() -> Kind.UNARY.call(stub)).getCode()).isEqualTo(Status.Code.UNKNOWN);
        assertThat(logged.receive().getThrown()).isSameAs(broken);
    }
}
