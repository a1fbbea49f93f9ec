package dev.weft.grpc;

import static java.util.Objects.requireNonNull;

import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import io.grpc.stub.CallStreamObserver;

/**
 * The sending half of a call. gRPC would buffer without limit, so this waits until the transport has room.
 *
 * @param <T> the messages
 */
final class Outbox<T> {
    private final CallStreamObserver<T> stream;

    /** It keeps a signal that comes between the sender's look at the stream and its wait. */
    private final Channel<Boolean> becameReady = Channel.conflated();

    /** gRPC allows this only before the call starts, or in the service method. */
    Outbox(CallStreamObserver<T> stream) {
        this.stream = stream;
        stream.setOnReadyHandler(() -> becameReady.trySend(true));
    }

    /** A stream that has ended is never ready again, so whoever learns of the end must cancel the sender. */
    void sendAll(Flow<? extends T> messages) {
        messages.collect(message -> {
            requireNonNull(message, "A flow that is sent over gRPC must not emit null");
            while (!stream.isReady()) {
                becameReady.receive();
            }
            stream.onNext(message);
        });
    }
}
