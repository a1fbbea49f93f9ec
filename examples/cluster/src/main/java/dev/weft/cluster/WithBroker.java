package dev.weft.cluster;

import dev.weft.cluster.broker.LocalBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** The program behind {@code scripts/with-kafka}: runs its arguments as a command, beside a broker. */
final class WithBroker {
    private WithBroker() {}

    static void main(String[] command) throws Exception {
        var broker = LocalBroker.start(Map.of());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try (broker) {
                ProcessHandle.current().children().forEach(ProcessHandle::destroy);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }));
        var builder = new ProcessBuilder(command).inheritIO();
        builder.environment().put("WEFT_KAFKA", broker.address());
        try {
            System.exit(builder.start().waitFor());
        } catch (IOException cannotRun) {
            System.err.println(cannotRun.getMessage());
            System.exit(127);
        }
    }
}
