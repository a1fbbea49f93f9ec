package dev.weft.cluster;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.Retry;
import dev.weft.cluster.rpc.LedgerGrpc;
import dev.weft.cluster.rpc.Payment;
import dev.weft.flow.Flow;
import dev.weft.grpc.Rpc;
import dev.weft.kafka.ConsumerOptions;
import dev.weft.kafka.Kafka;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** A worker's JVM: books each payment of the topic with the ledger, and drains when its standard input ends. */
final class Worker {
    private static final int CONCURRENCY = 16;

    private Worker() {}

    /** Takes its name, the broker's address, the topic, the group's session timeout, and the ledger's address. */
    static void main(String[] args) {
        String name = args[0];
        String topic = args[2];
        var config = Map.of(
                "bootstrap.servers",
                args[1],
                "group.id",
                topic,
                "auto.offset.reset",
                "earliest",
                "session.timeout.ms",
                args[3],
                "heartbeat.interval.ms",
                300,
                "key.deserializer",
                StringDeserializer.class,
                "value.deserializer",
                IntegerDeserializer.class);
        var channel = Grpc.newChannelBuilder(args[4], InsecureChannelCredentials.create())
                .proxyDetector(_ -> null)
                .build();
        var ledger = LedgerGrpc.newStub(channel);

        // The input also ends if the demo itself is killed, so no worker is left behind.
        var endOfInput = new CompletableFuture<Boolean>();
        Thread.ofPlatform().daemon().start(() -> readToTheEnd(endOfInput));
        var options = ConsumerOptions.defaults()
                .deadLetters(Retry.times(2).when(Worker::mayPass))
                .drainOn(Flow.flow(out -> out.emit(await(endOfInput))), Duration.ofSeconds(5));
        try {
            Kafka.<String, Integer>process(config, List.of(topic), CONCURRENCY, options, record -> {
                var payment = Payment.newBuilder()
                        .setAccount(record.key())
                        .setNumber(record.value())
                        .setWorker(name)
                        .build();
                withTimeout(Duration.ofSeconds(10), () -> Rpc.call(ledger::book, payment));
            });
        } finally {
            channel.shutdownNow();
        }
    }

    /** A payment that the ledger has refused would only be refused again. */
    private static boolean mayPass(Exception failure) {
        return Status.fromThrowable(failure).getCode() != Status.Code.FAILED_PRECONDITION;
    }

    private static void readToTheEnd(CompletableFuture<Boolean> endOfInput) {
        try {
            System.in.readAllBytes();
            endOfInput.complete(true);
        } catch (IOException failure) {
            endOfInput.completeExceptionally(failure);
        }
    }
}
