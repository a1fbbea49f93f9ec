package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.channel.Channel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a user's callback throws is reported once, and its dispatcher, the timer and the workers go on. */
class ThrowingCallbackTest extends TracedTest {
    private final Error broken = new StackOverflowError("in a callback");

    /** Runs the body more often than any of the dispatchers has turns, so that a lost turn shows. */
    private void assertReportedAndStillWorking(Dispatcher dispatcher, Action<?> body) {
        runBlocking(
                handler,
                () -> supervisorScope(() -> {
                    for (int round = 0; round < 3; round++) {
                        launch(dispatcher, body).join();
                    }
                    assertThat(async(dispatcher, ThrowingCallbackTest::timeOut).await())
                            .isNull();
                }));
        assertThat(handled).containsExactly(broken, broken, broken);
    }

    private static Object timeOut() {
        return withTimeoutOrNull(Duration.ofMillis(1), () -> awaitCancellation());
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void completionHandler(Dispatcher dispatcher) {
        assertReportedAndStillWorking(dispatcher, () -> {
            var job = launch(Start.LAZY, () -> delay(1));
            job.invokeOnCompletion(_ -> raise(broken));
            job.join();
        });
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void cancellationHook(Dispatcher dispatcher) {
        assertReportedAndStillWorking(
                dispatcher,
                () -> launch(
                                Start.UNDISPATCHED,
                                () -> suspendCancellable(wait -> wait.invokeOnCancellation(() -> raise(broken))))
                        .cancel());
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void undeliveredCallback(Dispatcher dispatcher) {
        assertReportedAndStillWorking(dispatcher, () -> {
            Channel<Integer> channel = Channel.unlimited(_ -> raise(broken));
            channel.send(1);
            channel.cancel();
        });
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void contextElementThatCannotBeInstalled(Dispatcher dispatcher) {
        var element = new Hooks(() -> raise(broken), () -> log("restored"));
        assertReportedAndStillWorking(dispatcher, () -> launch(element, () -> log("ran")));
        assertTrace();
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void contextElementThatCannotBeRestoredDuringCancellation(Dispatcher dispatcher) {
        var element = new Hooks(() -> {}, () -> raise(broken));
        assertReportedAndStillWorking(
                dispatcher,
                () -> launch(Start.UNDISPATCHED, () -> withContext(element, () -> delay(NEVER)))
                        .cancel());
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void executorThatThrowsAnErrorFailsTheBlock(Dispatcher dispatcher) {
        var refusing = Dispatchers.from(_ -> raise(broken)).limitedParallelism(1);
        assertReportedAndStillWorking(dispatcher, () -> {
            try {
                withContext(refusing, () -> log("ran"));
            } catch (RejectedExecutionException refusal) {
                throw (Error) refusal.getCause();
            }
        });
        assertTrace();
    }

    @Test
    void handlersOfLastResort() throws Exception {
        assertThat(ChildJvm.run(List.of(), NobodyLeftToTell.class))
                .containsExactly("uncaught 200", "child gave 1", "timeout gave null");
    }

    private record Hooks(Runnable onUpdate, Runnable onRestore) implements ThreadContextElement<String> {
        private static final CoroutineContext.Key<Hooks> KEY = new CoroutineContext.Key<>("Hooks");

        @Override
        public CoroutineContext.Key<?> key() {
            return KEY;
        }

        @Override
        public String updateThreadContext() {
            onUpdate.run();
            return "";
        }

        @Override
        public void restoreThreadContext(String previous) {
            onRestore.run();
        }
    }

    static final class NobodyLeftToTell {
        private NobodyLeftToTell() {}

        public static void main(String[] arguments) {
            var uncaught = new AtomicInteger();
            Thread.setDefaultUncaughtExceptionHandler((_, _) -> {
                uncaught.incrementAndGet();
                throw new AssertionError("uncaught-exception handler");
            });
            var throwing = CoroutineExceptionHandler.of((_, _) -> raise(new AssertionError("coroutine handler")));
            runBlocking(() -> {
                supervisorScope(() -> {
                    for (int i = 0; i < 100; i++) {
                        launch(() -> raise(new IllegalStateException()));
                        launch(Dispatchers.DEFAULT.plus(throwing), () -> raise(new IllegalStateException()));
                    }
                });
                System.out.println("uncaught " + uncaught);
                System.out.println("child gave " + async(() -> 1).await());
                System.out.println("timeout gave " + timeOut());
            });
        }
    }
}
