package dev.weft.examples.remote;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static java.util.Objects.requireNonNull;

import dev.weft.reactor.Reactor;
import io.rsocket.Payload;
import io.rsocket.RSocket;
import io.rsocket.core.RSocketConnector;
import io.rsocket.transport.netty.client.TcpClientTransport;
import io.rsocket.util.DefaultPayload;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Collects the flow of a {@link NumberServer}, slowly. Enter cancels the flow, and Enter again disconnects. */
public final class NumberClient {
    private static final Duration TIME_PER_NUMBER = Duration.ofMillis(10);

    private NumberClient() {}

    /** Takes the server's port as its one argument. Throws if the server goes away. */
    public static void main(String[] args) {
        if (args.length != 1 || !args[0].matches("\\d{1,5}")) {
            System.err.println("Usage: NumberClient PORT, with the port that NumberServer printed");
            System.exit(2);
        }
        var transport = TcpClientTransport.create(NumberServer.HOST, Integer.parseInt(args[0]));
        runBlocking(() -> {
            var server = requireNonNull(Reactor.await(RSocketConnector.connectWith(transport)));
            try {
                var printing = launch(() -> printNumbers(server));
                awaitEnter();
                printing.cancelAndJoin();
                IO.println("cancelled");
                awaitEnter();
            } finally {
                server.dispose();
            }
        });
    }

    private static void printNumbers(RSocket server) {
        var numbers = server.requestStream(DefaultPayload.create("numbers")).map(Payload::getDataUtf8);
        Reactor.asFlow(numbers).collect(number -> {
            IO.println("received " + number);
            delay(TIME_PER_NUMBER);
        });
    }

    /** A read of the console cannot be interrupted, so another thread does it and this wait stays cancellable. */
    private static void awaitEnter() {
        await(CompletableFuture.runAsync(IO::readln));
    }
}
