package dev.weft.grpc;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeout;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.CancelledError;
import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.Task;
import dev.weft.TimedOutException;
import dev.weft.flow.Flow;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * One call, seen from the server. One coroutine runs the handler in a scope of its own, and then closes the call. That
 * coroutine always runs, and keeps the handler's failure from the user's scope.
 *
 * @param <R> the responses
 */
final class IncomingCall<R> {
    private static final String CANCELLED = "its gRPC call was cancelled";

    /** For a scope with no exception handler. A server's standard error is seldom read. */
    private static final CoroutineExceptionHandler TO_THE_LOG = (job, failure) -> System.getLogger(Rpc.class.getName())
            .log(System.Logger.Level.ERROR, "A gRPC handler failed, in " + job.name() + "#" + job.id(), failure);

    private final CoroutineScope scope;
    private final StreamObserver<R> observer;
    private final Context context = CallContexts.forHandler(Context.current());

    /** Set before the coroutine is launched, if the requests are a stream. */
    private @Nullable Inbox<?> requests;

    /** The handler's scope, once it has begun. Only the coroutine uses this. */
    private @Nullable Job handling;

    /** Set in the service method, so before gRPC can run the observer's cancel handler. */
    private volatile @Nullable Job coroutine;

    IncomingCall(CoroutineScope scope, StreamObserver<R> observer) {
        this.scope = requireNonNull(scope, "scope must not be null");
        this.observer = requireNonNull(observer, "observer must not be null");
        if (observer instanceof ServerCallStreamObserver<R> stream) {
            stream.setOnCancelHandler(this::cancel); // an interceptor may have cut the context off from the call
        }
    }

    <Q> Inbox<Q> requests() {
        ServerCallStreamObserver<R> stream = flowControlled();
        stream.disableAutoRequest();
        var inbox = new Inbox<Q>(stream::request);
        requests = inbox;
        return inbox;
    }

    void respond(Callable<? extends R> handler) {
        launch(() -> Optional.of(requireNonNull(handler.call(), "The handler returned null in place of a response")));
    }

    void stream(Callable<? extends Flow<? extends R>> handler) {
        var outbox = new Outbox<>(flowControlled());
        launch(() -> {
            outbox.sendAll(requireNonNull(handler.call(), "The handler returned null in place of a flow"));
            return Optional.empty();
        });
    }

    private ServerCallStreamObserver<R> flowControlled() {
        if (observer instanceof ServerCallStreamObserver<R> stream) {
            return stream;
        }
        throw new IllegalArgumentException("A stream needs flow control, so pass the observer that gRPC gave to the "
                + "service method, not a " + observer.getClass().getName());
    }

    /** The handler returns the response that is still to be sent, if there is one. */
    private void launch(Callable<Optional<R>> handler) {
        CoroutineContext reporting =
                scope.context().get(CoroutineExceptionHandler.KEY) == null ? TO_THE_LOG : CoroutineContext.empty();
        // Attached twice: for the launch to capture, and for a scope that captures nothing.
        context.run(() -> coroutine = scope.launch(reporting, Start.ATOMIC, () -> context.run(() -> serve(handler))));
        Context.CancellationListener listener = _ -> cancel();
        context.addListener(listener, Runnable::run);
        requireNonNull(coroutine).invokeOnCompletion(_ -> context.removeListener(listener));
    }

    private void cancel() {
        if (coroutine instanceof Job launched) {
            launched.cancelBecause(CANCELLED);
        }
    }

    /** Sending and closing run interceptors, which may throw, and which no interrupt should reach. */
    private void serve(Callable<Optional<R>> handler) {
        try {
            Optional<R> response = handle(handler);
            nonCancellable(() -> {
                response.ifPresent(observer::onNext);
                observer.onCompleted();
            });
        } catch (Throwable thrown) {
            closeWith(answerTo(thrown));
        } finally {
            if (requests != null) { // they may have been handed to a coroutine of another scope
                requests.onError(new CancellationException("The gRPC call has ended"));
            }
        }
    }

    private Optional<R> handle(Callable<Optional<R>> handler) throws Exception {
        if (context.isCancelled()) {
            throw new CancelledError(CANCELLED);
        }
        Task<Optional<R>, Exception> body = () -> {
            handling = currentJob();
            return handler.call();
        };
        Deadline deadline = context.getDeadline();
        return deadline == null
                ? coroutineScope(body)
                : withTimeout(Duration.ofNanos(deadline.timeRemaining(NANOSECONDS)), body);
    }

    /** The status for the client. Reports whatever failure that does not tell of. */
    private Throwable answerTo(Throwable thrown) {
        if (handling == null || handling.state() == Job.State.CANCELLED || thrown instanceof CancelledError) {
            return statusOfCancellation(thrown).asRuntimeException();
        }
        Throwable failure = unwrapped(thrown);
        if (!isStatus(failure)) {
            reportUnlessClosed(thrown);
            return Status.UNKNOWN.withCause(failure).asRuntimeException(); // a cause never leaves the server
        }
        for (Throwable later : failure.getSuppressed()) {
            if (!isStatus(unwrapped(later)) && !(later instanceof TimedOutException)) {
                currentScope().reportFailure(later);
            }
        }
        return failure;
    }

    private Status statusOfCancellation(Throwable thrown) {
        if (thrown instanceof TimedOutException) {
            return Status.DEADLINE_EXCEEDED.withDescription("The deadline passed on the server");
        }
        if (context.isCancelled()) {
            return Contexts.statusFromCancelled(context);
        }
        boolean byScope = !isActive() && !(observer instanceof ServerCallStreamObserver<R> it && it.isCancelled());
        return byScope
                ? Status.UNAVAILABLE.withDescription("The server has stopped the handler")
                : Status.CANCELLED.withDescription("The handler was cancelled");
    }

    private void closeWith(Throwable answer) {
        try {
            nonCancellable(() -> observer.onError(answer));
        } catch (RuntimeException failure) {
            reportUnlessClosed(failure);
        }
    }

    /** An interceptor may close the call at any time. The observer has no way to tell, other than by refusing to send. */
    private static void reportUnlessClosed(Throwable failure) {
        boolean isRefusal = failure instanceof IllegalStateException
                && failure.getSuppressed().length == 0
                && ("call is closed".equals(failure.getMessage())
                        || "call already closed".equals(failure.getMessage()));
        if (!isRefusal) {
            currentScope().reportFailure(failure);
        }
    }

    /** Flows and children wrap a checked exception, such as a {@link StatusException}. */
    private static Throwable unwrapped(Throwable thrown) {
        return thrown instanceof CompletionException && thrown.getCause() instanceof Throwable cause ? cause : thrown;
    }

    private static boolean isStatus(Throwable failure) {
        return failure instanceof StatusException || failure instanceof StatusRuntimeException;
    }
}
