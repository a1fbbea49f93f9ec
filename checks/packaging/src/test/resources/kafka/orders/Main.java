package orders;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;

import dev.weft.Job;
import dev.weft.kafka.Kafka;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Cancels a consumer once it has connected to a socket on loopback. */
public final class Main {
    void main() throws IOException {
        try (var listener = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
            var config = Map.of(
                    "bootstrap.servers",
                    "127.0.0.1:" + listener.getLocalPort(),
                    "group.id",
                    "shipping",
                    "key.deserializer",
                    StringDeserializer.class,
                    "value.deserializer",
                    StringDeserializer.class);
            coroutineScope(() -> {
                Job consumer = launch(() -> Kafka.process(config, List.of("orders"), 1, IO::println));
                listener.accept().close();
                consumer.cancelAndJoin();
                IO.println(Kafka.class.getModule().getName() + " " + consumer.state());
            });
        }
    }
}
