package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.channel.Channel;
import dev.weft.flow.MutableSharedFlow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.sync.Mutex;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls each operation ever closer to the end of the stack, in a JVM of its own. */
@Tag("deep")
class NearlyFullStackTest {
    private static final List<String> OPERATIONS = List.of(
            "launch",
            "await",
            "delay",
            "send",
            "trySend",
            "close",
            "cancel",
            "complete",
            "setValue",
            "tryEmit",
            "lock",
            "hop",
            "timeout",
            "shield");

    @ParameterizedTest
    @ValueSource(strings = {"-XX:+TieredCompilation", "-Xint"})
    void operationWorksOrOverflowsAndLeavesTheRuntimeWorking(String mode) throws Exception {
        assertThat(ChildJvm.run(List.of("-Xss256k", mode), Diver.class, OPERATIONS.toArray(String[]::new)))
                .isEqualTo(OPERATIONS.stream()
                        .map(name -> name + " [overflowed, worked]")
                        .toList());
    }

    static final class Diver {
        private static final Dispatcher SERIAL = Dispatchers.serial("serial");
        private static final Mutex MUTEX = new Mutex();

        private final Runnable operation;
        private int framesToSpare;

        private Diver(Runnable operation, int framesToSpare) {
            this.operation = operation;
            this.framesToSpare = framesToSpare;
        }

        public static void main(String[] names) {
            for (String name : names) {
                var outcomes = new TreeSet<String>();
                outcomes.add(attempt(name, Runnable::run));
                for (int spare = 1500; spare >= 0; spare -= 1 + spare / 16) {
                    int frames = spare;
                    outcomes.add(attempt(name, operation -> new Diver(operation, frames).dive()));
                    MUTEX.withLock(() -> withContext(SERIAL, () -> delay(Duration.ofNanos(1000))));
                }
                System.out.println(name + " " + outcomes);
            }
        }

        private static String attempt(String name, ThrowingConsumer<Runnable, RuntimeException> caller) {
            try {
                coroutineScope(() -> {
                    Channel<Integer> channel = Channel.rendezvous();
                    var signal = CompletableJob.create();
                    MutableStateFlow<Integer> state = MutableStateFlow.of(0);
                    MutableSharedFlow<Integer> events = MutableSharedFlow.create(1);
                    List<Job> peers = List.of(
                            launch(Start.UNDISPATCHED, channel::receiveCatching),
                            launch(Start.UNDISPATCHED, signal::join),
                            launch(Start.UNDISPATCHED, () -> state.collect(_ -> {})),
                            launch(Start.UNDISPATCHED, () -> events.collect(_ -> {})));
                    Runnable operation = switch (name) {
                        case "launch" -> () -> launch(() -> {});
                        case "await" -> () -> async(() -> 1).await();
                        case "delay" -> () -> delay(Duration.ofNanos(50_000));
                        case "send" -> () -> channel.send(1);
                        case "trySend" -> () -> channel.trySend(1);
                        case "close" -> channel::close;
                        case "cancel" -> peers.getFirst()::cancel;
                        case "complete" -> signal::complete;
                        case "setValue" -> () -> state.setValue(1);
                        case "tryEmit" -> () -> events.tryEmit(1);
                        case "lock" -> () -> MUTEX.withLock(() -> {});
                        case "hop" -> () -> withContext(SERIAL, () -> {});
                        case "timeout" -> () -> withTimeout(Duration.ofDays(1), () -> {});
                        case "shield" -> () -> nonCancellable(() -> {});
                        default -> throw new IllegalArgumentException(name);
                    };
                    launch(() -> {
                        try {
                            caller.accept(operation);
                        } finally {
                            expectNoLeftoverWakeUp();
                        }
                        peers.forEach(Job::cancel);
                    });
                });
                return "worked";
            } catch (StackOverflowError expected) {
                return "overflowed";
            }
        }

        private static void expectNoLeftoverWakeUp() {
            long start = System.nanoTime();
            delay(1);
            if (System.nanoTime() - start < 1_000_000) {
                System.out.println("a later wait ended early");
            }
        }

        /** Goes to the end of the stack, comes back some frames, and runs the operation there, once. */
        @SuppressWarnings("InfiniteRecursion")
        private void dive() {
            try {
                dive();
            } catch (StackOverflowError overflow) {
                if (framesToSpare-- != 0) {
                    throw overflow;
                }
                operation.run();
            }
        }
    }
}
