package dev.weft.examples.remote;

import static dev.weft.Coroutines.runBlocking;
import static java.util.Objects.requireNonNull;

import dev.weft.flow.Flow;
import dev.weft.reactor.Reactor;
import io.rsocket.SocketAcceptor;
import io.rsocket.core.RSocketServer;
import io.rsocket.transport.netty.server.TcpServerTransport;
import io.rsocket.util.DefaultPayload;

/** Serves an endless flow of numbers on a free loopback port. Each request gets a producer of its own. */
public final class NumberServer {
    static final String HOST = "127.0.0.1";

    private NumberServer() {}

    /** Prints the port, and serves until the process is stopped. */
    public static void main(String[] args) {
        var acceptor = SocketAcceptor.forRequestStream(
                _ -> Reactor.asFlux(numbers().map(number -> DefaultPayload.create(number.toString()))));
        runBlocking(() -> {
            var binding = RSocketServer.create(acceptor).bind(TcpServerTransport.create(HOST, 0));
            var server = requireNonNull(Reactor.await(binding));
            IO.println("listening on port " + server.address().getPort());
            Reactor.await(server.onClose());
        });
    }

    /** Never pauses by itself: {@code emit} waits for the client's demand, and throws when the client cancels. */
    private static Flow<Long> numbers() {
        return Flow.flow(out -> {
            long sent = 0;
            try {
                while (true) {
                    out.emit(sent + 1);
                    sent++;
                }
            } finally {
                IO.println("producer stopped after " + sent);
            }
        });
    }
}
