package dev.weft.grpc;

import static dev.weft.Coroutines.ensureActive;

import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.flow.Flow;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The receiving half of a call. gRPC delivers only what has been asked for, so the queue needs no limit of its own.
 *
 * @param <T> the messages
 */
final class Inbox<T> implements StreamObserver<T> {
    /** Each request is a task for the transport's thread, so asking for one message at a time is slow. */
    private static final int AHEAD = 16;

    private static final int BATCH = AHEAD / 2;

    private final Channel<T> messages = Channel.unlimited();
    private final AtomicBoolean collected = new AtomicBoolean();
    private final IntConsumer request;

    Inbox(IntConsumer request) {
        this.request = request;
    }

    @Override
    public void onNext(T message) {
        messages.trySend(message); // refused only once the call has ended on this side
    }

    @Override
    public void onError(Throwable failure) {
        messages.close(failure);
    }

    @Override
    public void onCompleted() {
        messages.close();
    }

    /** Gives each message to the action. Returns the error that ended the stream, if one did. */
    @Nullable
    Throwable drain(Consumer<? super T> action) {
        request.accept(AHEAD);
        for (int taken = 0; ; ) {
            ChannelResult<T> next = messages.receiveCatching();
            ensureActive();
            if (!(next instanceof ChannelResult.Value<T> message)) {
                return next instanceof ChannelResult.Closed<T> closed ? closed.cause() : null;
            }
            if (++taken == BATCH) {
                taken = 0;
                request.accept(BATCH);
            }
            action.accept(message.value());
        }
    }

    /** The messages, as the requests of a handler. */
    Flow<T> asFlow() {
        return Flow.flow(out -> {
            if (collected.getAndSet(true)) {
                throw new IllegalStateException("The requests of a call can be collected only once. "
                        + "To read them in several steps, turn them into a channel with produceIn");
            }
            if (drain(out::emit) instanceof Throwable error) {
                throw Status.CANCELLED
                        .withDescription("The call has ended")
                        .withCause(error)
                        .asRuntimeException();
            }
        });
    }
}
