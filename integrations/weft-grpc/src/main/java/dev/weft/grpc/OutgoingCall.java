package dev.weft.grpc;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.isInCoroutine;
import static dev.weft.Coroutines.timeLeft;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.CompletableJob;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.Job;
import dev.weft.flow.Flow;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call, seen from the client. It is cancelled through its context, which, unlike the stub's observer, any thread
 * may do while another sends.
 *
 * @param <Q> the requests
 * @param <R> the responses
 */
final class OutgoingCall<Q, R> implements ClientResponseObserver<Q, R> {
    /** A deadline is rounded on the wire, so the server may give up a moment before the caller's time is up. */
    private static final long ROUNDING_MILLIS = 2;

    /** How to start a call, and what to send afterwards if its requests are a stream. */
    record Plan<Q, R>(
            Consumer<StreamObserver<R>> start, @Nullable Flow<? extends Q> requests) {}

    private final @Nullable Deadline callersDeadline =
            timeLeft().map(left -> Deadline.after(left.toNanos(), NANOSECONDS)).orElse(null);
    private final Context.CancellableContext context = CallContexts.forOutgoingCall(callersDeadline);
    private final Inbox<R> responses = new Inbox<>(this::request);

    /** Both are set by the stub as it starts the call, unless the user's code has wrapped this observer. */
    private @Nullable ClientCallStreamObserver<Q> stream;

    private @Nullable Outbox<Q> outbox;

    private OutgoingCall() {}

    static <Q, R> Plan<Q, R> withRequest(BiConsumer<Q, StreamObserver<R>> method, Q request) {
        requireNonNull(method, "method must not be null");
        requireNonNull(request, "request must not be null");
        return new Plan<>(observer -> method.accept(request, observer), null);
    }

    static <Q, R> Plan<Q, R> withRequests(
            Function<StreamObserver<R>, StreamObserver<Q>> method, Flow<? extends Q> requests) {
        requireNonNull(method, "method must not be null");
        requireNonNull(requests, "requests must not be null");
        Consumer<StreamObserver<R>> start = observer -> {
            if (!(method.apply(observer) instanceof ClientCallStreamObserver)) {
                throw wrapped();
            }
        };
        return new Plan<>(start, requests);
    }

    static <Q, R> Flow<R> flow(Plan<Q, R> plan) {
        return Flow.flow(out -> new OutgoingCall<Q, R>().run(plan, true, out::emit));
    }

    static <Q, R> R single(Plan<Q, R> plan) {
        List<R> received = new ArrayList<>(1);
        new OutgoingCall<Q, R>().run(plan, false, response -> {
            if (!received.isEmpty()) {
                throw new IllegalArgumentException(
                        "The method sent several responses. Collect them with Rpc.flow or Rpc.flowBidi");
            }
            received.add(response);
        });
        if (received.isEmpty()) {
            throw Status.INTERNAL
                    .withDescription("The server ended the call without a response")
                    .asRuntimeException();
        }
        return received.getFirst();
    }

    private void run(Plan<Q, R> plan, boolean streamsResponses, Consumer<R> action) {
        try (context) {
            ensureActive();
            var children = new Children();
            try {
                context.run(() -> plan.start().accept(this));
                if (stream == null && (streamsResponses || plan.requests() != null)) {
                    throw wrapped();
                }
                if (plan.requests() != null) {
                    children.startSending(plan.requests());
                }
                if (responses.drain(action) instanceof Throwable error) {
                    fail(error);
                }
            } catch (Throwable first) {
                children.endAfter(first);
                throw first;
            }
            children.end();
        }
    }

    private static IllegalArgumentException wrapped() {
        return new IllegalArgumentException("A stream needs flow control, so the method must be an asynchronous "
                + "stub's, with no wrapper around its observers. To watch the messages, use onEach");
    }

    /** Throws a new exception, as gRPC's has the stack of one of its own threads. */
    private void fail(Throwable error) {
        Status status = Status.fromThrowable(error);
        if (isCallersTimeout(status.getCode())) {
            awaitCancellation(); // the timeout is due, and it alone decides what the caller sees
        }
        throw status.asRuntimeException(Status.trailersFromThrowable(error));
    }

    private boolean isCallersTimeout(Status.Code code) {
        return (code == Status.Code.DEADLINE_EXCEEDED || code == Status.Code.CANCELLED)
                && callersDeadline != null
                && callersDeadline.timeRemaining(MILLISECONDS) < ROUNDING_MILLIS;
    }

    private void request(int count) {
        if (stream != null) {
            stream.request(count);
        }
    }

    @Override
    public void beforeStart(ClientCallStreamObserver<Q> requestStream) {
        requestStream.disableAutoRequestWithInitial(0);
        stream = requestStream;
        outbox = new Outbox<>(requestStream);
    }

    @Override
    public void onNext(R response) {
        responses.onNext(response);
    }

    @Override
    public void onError(Throwable error) {
        responses.onError(error);
    }

    @Override
    public void onCompleted() {
        responses.onCompleted();
    }

    /**
     * The jobs that a call has while its responses are being received. They have a scope beside the collector, not
     * around it, so what the collector launches stays its own, and a failure does not cut it short.
     */
    private final class Children {
        private final CoroutineScope scope = isInCoroutine()
                ? currentScope().supervisedChild(CoroutineContext.empty())
                : CoroutineScope.supervised();

        /** Ends as soon as the caller is cancelled, however long the collector takes to notice. */
        private final CompletableJob callerActive = CompletableJob.create(scope.job());

        private @Nullable Deferred<Boolean> sender;

        Children() {
            callerActive.invokeOnCompletion(this::cancelCallAfter);
        }

        void startSending(Flow<? extends Q> requests) {
            Deferred<Boolean> sending = scope.async(() -> {
                // The server must not see the requests end while a child of their flow can still fail.
                coroutineScope(() -> requireNonNull(outbox).sendAll(requests));
                requireNonNull(stream).onCompleted();
                return true;
            });
            sending.invokeOnCompletion(cause -> {
                if (sending.state() == Job.State.FAILED) {
                    responses.onCompleted(); // end() throws the failure, after the responses that came before it
                }
                cancelCallAfter(cause);
            });
            sender = sending;
        }

        /**
         * Cancelling can run interceptors, which must not hold up the thread that fires timeouts. The pool's threads,
         * unlike a dispatcher's, run even while every carrier is busy.
         */
        private void cancelCallAfter(@Nullable Throwable cause) {
            if (cause != null && !context.isCancelled()) {
                ForkJoinPool.commonPool().execute(context::close);
            }
        }

        /** Cancels the call and the sender, waits for the sender, and throws its failure. */
        void end() {
            callerActive.complete();
            context.close(); // the server need not wait for the sender's cleanup
            scope.close();
            if (sender != null && sender.state() == Job.State.FAILED) {
                sender.getCompleted();
            }
        }

        /** A {@code try} with a resource would not do, as the sender and the collector may throw the same exception. */
        @SuppressWarnings("ReferenceEquality")
        void endAfter(Throwable first) {
            try {
                end();
            } catch (Throwable later) {
                if (later != first) {
                    first.addSuppressed(later);
                    if (first.getSuppressed().length == 0) { // as with a StackOverflowError
                        scope.reportFailure(later);
                    }
                }
            }
        }
    }
}
