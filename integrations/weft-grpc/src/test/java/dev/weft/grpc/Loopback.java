package dev.weft.grpc;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.BindableService;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

/** Netty servers on loopback. After each test no handler may be left, and no report that the test has not taken. */
abstract class Loopback {
    /** A fixed window, as Netty's own grows with the traffic. */
    static final int WINDOW = 64 * 1024;

    final Channel<String> events = Channel.unlimited();
    final Channel<Throwable> reported = Channel.unlimited();

    /** Not supervised, so that a failure that reached it would show. */
    final CoroutineScope handlers =
            CoroutineScope.create(CoroutineExceptionHandler.of((_, failure) -> reported.trySend(failure)));

    final List<Server> servers = new CopyOnWriteArrayList<>();
    final List<ManagedChannel> channels = new CopyOnWriteArrayList<>();

    static Server start(BindableService service, ServerInterceptor... interceptors) {
        try {
            return NettyServerBuilder.forAddress(address(0))
                    .flowControlWindow(WINDOW)
                    .addService(ServerInterceptors.intercept(service, interceptors))
                    .build()
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ManagedChannel open(int port) {
        return NettyChannelBuilder.forAddress(address(port))
                .flowControlWindow(WINDOW)
                .usePlaintext()
                .build();
    }

    private static InetSocketAddress address(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    NumbersStub connect(int port) {
        channels.add(open(port));
        return NumbersGrpc.newStub(channels.getLast());
    }

    NumbersStub serve(BindableService service, ServerInterceptor... interceptors) {
        servers.add(start(service, interceptors));
        return connect(servers.getLast().getPort());
    }

    NumbersStub serveFlow(UnaryOperator<Flow<Num>> handler, ServerInterceptor... interceptors) {
        return serve(new FlowService(handlers, handler), interceptors);
    }

    NumbersStub serveValue(Callable<Long> handler, ServerInterceptor... interceptors) {
        return serveFlow(_ -> Flow.flow(out -> out.emit(Kind.num(handler.call()))), interceptors);
    }

    /** A handler whose child says "started", and "stopped" once it is cancelled. */
    Long hang() {
        launch(() -> {
            try {
                events.trySend("started");
                awaitCancellation();
            } finally {
                events.trySend("stopped");
            }
        });
        return awaitCancellation();
    }

    void expect(String... expected) {
        List<String> seen = new ArrayList<>();
        while (seen.size() < expected.length) {
            seen.add(events.receive());
        }
        assertThat(seen).containsExactly(expected);
    }

    static Status statusOf(ThrowingCallable call) {
        StatusRuntimeException thrown = catchThrowableOfType(StatusRuntimeException.class, call);
        assertThat(thrown).as("the call's failure").isNotNull();
        return thrown.getStatus();
    }

    @AfterEach
    void nothingIsLeft() throws InterruptedException {
        try {
            for (ManagedChannel channel : channels) {
                assertThat(channel.shutdown().awaitTermination(10, SECONDS))
                        .as("no call is left open")
                        .isTrue();
            }
            for (var handler : handlers.job().children()) {
                handler.join();
            }
        } finally {
            channels.forEach(ManagedChannel::shutdownNow);
            servers.forEach(Server::shutdownNow);
        }
        assertThat(handlers.shutdown(Duration.ZERO, Duration.ofSeconds(10))).isTrue();
        reported.close();
        assertThat(reported.toList()).isEmpty();
    }
}
