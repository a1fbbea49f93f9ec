package dev.weft.grpc;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.grpc.Kind.nums;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineScope;
import dev.weft.Deferred;
import dev.weft.flow.Flow;
import dev.weft.grpc.proto.Num;
import dev.weft.grpc.proto.NumbersGrpc;
import dev.weft.grpc.proto.NumbersGrpc.NumbersStub;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class KilledPeerTest extends Loopback {
    /** Another JVM, which is a client of the given port and a server. No call to it or from it ever ends. */
    static final class Peer {
        private Peer() {}

        public static void main(String[] args) throws IOException {
            Flow<Num> neverEnding = nums(1).concat(Flow.flow(_ -> awaitCancellation()));
            var service = new FlowService(CoroutineScope.global(), _ -> neverEnding.onEach(_ -> IO.println("called")));
            IO.println(start(service).getPort());
            NumbersStub stub = NumbersGrpc.newStub(open(Integer.parseInt(args[0])));
            for (Kind kind : Kind.values()) {
                kind.responses(stub, neverEnding).launchIn(CoroutineScope.global());
            }
            System.in.readAllBytes(); // ends with the test's JVM
            System.exit(0);
        }
    }

    @Test
    void itsHandlersHereAreCancelledAndCallsToItFail() throws IOException {
        serveValue(this::hang);
        Process peer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "--sun-misc-unsafe-memory-access=allow",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Peer.class.getName(),
                        String.valueOf(servers.getFirst().getPort()))
                .start();
        try (var output = peer.inputReader()) {
            NumbersStub stub = connect(Integer.parseInt(output.readLine()));
            coroutineScope(() -> {
                List<Deferred<Status>> calls = new ArrayList<>();
                for (Kind kind : Kind.values()) {
                    calls.add(async(() -> statusOf(() -> kind.call(stub))));
                    assertThat(output.readLine()).isEqualTo("called");
                    expect("started");
                }

                peer.destroyForcibly();

                expect("stopped", "stopped", "stopped", "stopped");
                assertThat(calls).extracting(call -> call.await().getCode()).containsOnly(Status.Code.UNAVAILABLE);
            });
        } finally {
            peer.destroyForcibly();
        }
    }
}
