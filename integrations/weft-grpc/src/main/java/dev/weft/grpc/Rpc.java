package dev.weft.grpc;

import static java.util.Objects.requireNonNull;

import dev.weft.CoroutineScope;
import dev.weft.ThrowingFunction;
import dev.weft.annotation.CheckReturnValue;
import dev.weft.annotation.Waits;
import dev.weft.flow.Flow;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Makes and serves gRPC calls in coroutines, with the asynchronous stubs and the service classes that gRPC generates.
 *
 * <table>
 *   <caption>The four kinds of call</caption>
 *   <tr><th>Kind<th>Client<th>Server
 *   <tr><td>Unary<td>{@link #call}<td>{@link #respond(StreamObserver, Callable) respond}
 *   <tr><td>Server streaming<td>{@link #flow}<td>{@link #stream(StreamObserver, Flow) stream}
 *   <tr><td>Client streaming<td>{@link #callClientStream}
 *       <td>{@link #respondClientStream(StreamObserver, ThrowingFunction) respondClientStream}
 *   <tr><td>Bidirectional<td>{@link #flowBidi}<td>{@link #streamBidi(StreamObserver, ThrowingFunction) streamBidi}
 * </table>
 *
 * <h2>Clients</h2>
 *
 * The caller's {@link dev.weft.Coroutines#timeLeft timeLeft()} is the call's deadline, unless the stub has an earlier
 * one. Cancelling the caller cancels the call. The caller then sees its own cancellation or timeout, never a status. A
 * call that fails throws a {@link io.grpc.StatusRuntimeException}, with the trailers.
 *
 * <h2>Servers</h2>
 *
 * Call one of the server's methods in the service method itself, and leave the observer to it. It launches the
 * <em>handler</em> as a coroutine and returns at once. The call's deadline is a timeout around the handler, and
 * cancelling the call cancels the handler. The call ends when the handler and its children have.
 *
 * <p>A {@link io.grpc.StatusException} or {@link io.grpc.StatusRuntimeException} from the handler is its answer: the
 * client gets that status and its trailers. Any other failure is {@linkplain CoroutineScope#reportFailure reported},
 * and the client gets a bare {@code UNKNOWN}. Where the scope has no exception handler, the report is an error of the
 * {@link System.Logger} named after this class.
 *
 * <p>Given a scope, the handler is its child and has its context; otherwise it runs in the global scope. A handler's
 * failure never ends the scope. If the scope cancels the handler, the client gets {@code UNAVAILABLE}.
 *
 * <h2>Streams</h2>
 *
 * A flow that is being sent waits while the transport's buffers are full. A flow that is being received holds at most
 * 16 messages ahead of its collector.
 */
public final class Rpc {
    static {
        propagateContext();
    }

    private Rpc() {}

    /**
     * Has every coroutine in this JVM inherit the {@link io.grpc.Context} of its launcher. The first use of any other
     * method here does so too, so call this only if you launch under a context before then.
     */
    public static void propagateContext() {
        CarriedContext.register();
    }

    /**
     * Makes a unary call, and waits for its response.
     *
     * {@snippet :
     * Price price = Rpc.call(stub::getPrice, item);
     * }
     */
    @Waits
    public static <Q, R> R call(BiConsumer<Q, StreamObserver<R>> method, Q request) {
        return OutgoingCall.single(OutgoingCall.withRequest(method, request));
    }

    /** A server-streaming call. Each collection makes the call anew, and cancels it if it ends early. */
    @CheckReturnValue
    public static <Q, R> Flow<R> flow(BiConsumer<Q, StreamObserver<R>> method, Q request) {
        return OutgoingCall.flow(OutgoingCall.withRequest(method, request));
    }

    /**
     * Makes a client-streaming call, and waits for its response.
     *
     * <p>A child coroutine collects the requests. If they fail, the call is cancelled and this throws their failure. If
     * the server ends the call first, the child is cancelled. It has ended when this returns.
     */
    @Waits
    public static <Q, R> R callClientStream(
            Function<StreamObserver<R>, StreamObserver<Q>> method, Flow<? extends Q> requests) {
        return OutgoingCall.single(OutgoingCall.withRequests(method, requests));
    }

    /** A bidirectional call: as {@link #flow}, with requests that are sent as by {@link #callClientStream}. */
    @CheckReturnValue
    public static <Q, R> Flow<R> flowBidi(
            Function<StreamObserver<R>, StreamObserver<Q>> method, Flow<? extends Q> requests) {
        return OutgoingCall.flow(OutgoingCall.withRequests(method, requests));
    }

    /**
     * Serves a unary call with the handler's result.
     *
     * {@snippet :
     * public void getPrice(Item item, StreamObserver<Price> observer) {
     *     Rpc.respond(observer, () -> lookUp(item));
     * }
     * }
     */
    public static <R> void respond(StreamObserver<R> observer, Callable<? extends R> handler) {
        respond(CoroutineScope.global(), observer, handler);
    }

    /** As {@link #respond(StreamObserver, Callable)}, in a scope. */
    public static <R> void respond(CoroutineScope scope, StreamObserver<R> observer, Callable<? extends R> handler) {
        requireNonNull(handler, "handler must not be null");
        new IncomingCall<>(scope, observer).respond(handler);
    }

    /** Serves a server-streaming call. Its handler collects the flow. */
    public static <R> void stream(StreamObserver<R> observer, Flow<? extends R> responses) {
        stream(CoroutineScope.global(), observer, responses);
    }

    /** As {@link #stream(StreamObserver, Flow)}, in a scope. */
    public static <R> void stream(CoroutineScope scope, StreamObserver<R> observer, Flow<? extends R> responses) {
        requireNonNull(responses, "responses must not be null");
        new IncomingCall<>(scope, observer).stream(() -> responses);
    }

    /**
     * Serves a client-streaming call with the handler's result. The handler can collect the requests once. They end
     * normally only if the client has sent them all.
     *
     * @return what the service method must return
     */
    public static <Q, R> StreamObserver<Q> respondClientStream(
            StreamObserver<R> observer, ThrowingFunction<Flow<Q>, ? extends R, ?> handler) {
        return respondClientStream(CoroutineScope.global(), observer, handler);
    }

    /** As {@link #respondClientStream(StreamObserver, ThrowingFunction)}, in a scope. */
    public static <Q, R> StreamObserver<Q> respondClientStream(
            CoroutineScope scope, StreamObserver<R> observer, ThrowingFunction<Flow<Q>, ? extends R, ?> handler) {
        requireNonNull(handler, "handler must not be null");
        var call = new IncomingCall<>(scope, observer);
        Inbox<Q> requests = call.requests();
        call.respond(() -> handler.apply(requests.asFlow()));
        return requests;
    }

    /**
     * Serves a bidirectional call with the flow that the handler returns. The requests are as in
     * {@link #respondClientStream(StreamObserver, ThrowingFunction) respondClientStream}.
     *
     * @return what the service method must return
     */
    public static <Q, R> StreamObserver<Q> streamBidi(
            StreamObserver<R> observer, ThrowingFunction<Flow<Q>, ? extends Flow<? extends R>, ?> handler) {
        return streamBidi(CoroutineScope.global(), observer, handler);
    }

    /** As {@link #streamBidi(StreamObserver, ThrowingFunction)}, in a scope. */
    public static <Q, R> StreamObserver<Q> streamBidi(
            CoroutineScope scope,
            StreamObserver<R> observer,
            ThrowingFunction<Flow<Q>, ? extends Flow<? extends R>, ?> handler) {
        requireNonNull(handler, "handler must not be null");
        var call = new IncomingCall<>(scope, observer);
        Inbox<Q> requests = call.requests();
        call.stream(() -> handler.apply(requests.asFlow()));
        return requests;
    }
}
