package dev.weft.cluster;

import static dev.weft.Coroutines.retry;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.Retry;
import dev.weft.cluster.rpc.LedgerGrpc;
import dev.weft.cluster.rpc.Payment;
import dev.weft.grpc.Rpc;
import dev.weft.kafka.Kafka;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** A worker's JVM: books each payment of the topic with the ledger, until its standard input ends. */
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

        Thread main = Thread.currentThread();
        Thread.ofPlatform().daemon().start(() -> interruptAtEndOfInput(main));
        try {
            Kafka.<String, Integer>process(config, List.of(topic), CONCURRENCY, record -> {
                var payment = Payment.newBuilder()
                        .setAccount(record.key())
                        .setNumber(record.value())
                        .setWorker(name)
                        .build();
                retry(Retry.times(2), () -> withTimeout(Duration.ofSeconds(10), () -> Rpc.call(ledger::book, payment)));
            });
        } catch (CancellationException stopped) {
            // It has committed, and left the group.
        } finally {
            channel.shutdownNow();
        }
    }

    /** The input also ends if the demo itself is killed, so no worker is left behind. */
    private static void interruptAtEndOfInput(Thread thread) {
        try {
            System.in.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } finally {
            thread.interrupt();
        }
    }
}
