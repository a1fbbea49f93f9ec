package dev.weft.cluster;

import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.nonCancellable;

import dev.weft.CoroutineScope;
import dev.weft.cluster.broker.LocalBroker;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The entry point of {@code ./demo cluster}. */
@Command(
        name = "demo cluster",
        description = {
            "Starts a Kafka broker and two worker JVMs on 127.0.0.1. The workers share a topic of payments, and call a "
                    + "gRPC service for each. One is killed on the way, and at the end the demo checks that nothing "
                    + "was lost."
        },
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {
            "0:Nothing was lost or out of order",
            "1:The check failed, or the demo could not finish",
            "2:Bad arguments",
            "130:Cancelled by Ctrl-C"
        })
public final class ClusterDemo implements Callable<Integer> {
    private static final Duration QUICK_SESSION = Duration.ofSeconds(3);

    /** The least that a broker accepts, unless it is told otherwise. */
    private static final Duration SHORTEST_USUAL_SESSION = Duration.ofSeconds(6);

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            converter = Addresses.class,
            description = "Use this broker, which must need no TLS or login. The demo creates two topics and a group "
                    + "named weft-demo-..., and deletes them at the end.")
    private @Nullable String bootstrap;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private ClusterDemo() {}

    /** Runs the command line and exits with its status. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new ClusterDemo())
                .setExecutionExceptionHandler((failure, _, _) -> explain(failure))
                .execute(args));
    }

    @Override
    public Integer call() {
        var scope = CoroutineScope.supervised();
        // Ctrl-C cancels the scenario, which stops the workers and deletes what it has made.
        Runtime.getRuntime().addShutdownHook(new Thread(scope::close));
        return scope.async(this::play).await() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private boolean play() throws Exception {
        if (bootstrap != null) {
            return new Scenario(bootstrap, SHORTEST_USUAL_SESSION).run();
        }
        IO.println("Starting a Kafka broker.");
        // An interrupt would close the broker's files.
        LocalBroker broker = nonCancellable(() -> LocalBroker.start(Map.of()));
        try (AutoCloseable _ = () -> nonCancellable(broker::close)) {
            ensureActive();
            return new Scenario(broker.address(), QUICK_SESSION).run();
        }
    }

    private static int explain(Exception failure) {
        if (!(failure instanceof CancellationException)) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            System.err.println("demo cluster: " + (cause.getMessage() != null ? cause.getMessage() : cause));
        }
        return ExitCode.SOFTWARE;
    }

    static final class Addresses implements CommandLine.ITypeConverter<String> {
        @Override
        public String convert(String value) {
            if (!value.matches("[^,\\s]+:\\d{1,5}(,[^,\\s]+:\\d{1,5})*")) {
                throw new CommandLine.TypeConversionException("'" + value + "' is not HOST:PORT, or a list of those");
            }
            return value;
        }
    }
}
