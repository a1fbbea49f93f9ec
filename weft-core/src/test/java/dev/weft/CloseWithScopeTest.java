package dev.weft;

import static dev.weft.Coroutines.closeWithScope;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.launchDaemon;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CloseWithScopeTest extends TracedTest {
    private AutoCloseable resource(String name) {
        return () -> {
            delay(5);
            logTime(name + " closed");
        };
    }

    private static AutoCloseable failing(Exception failure) {
        return () -> raise(failure);
    }

    @Test
    void resourcesCloseLastFirstAfterChildrenAndDaemons() {
        runTest(() -> {
            coroutineScope(() -> {
                AutoCloseable a = resource("a");
                assertThat(closeWithScope(a)).isSameAs(a);
                launchDaemon(() -> waitUntilCancelled("daemon"));
                launch(() -> {
                    closeWithScope(resource("the child's"));
                    delay(10);
                });
                closeWithScope(resource("b"));
            });
            logTime("returned");
        });
        assertTrace(
                "the child's closed at 15 ms",
                "daemon cancelled",
                "b closed at 20 ms",
                "a closed at 25 ms",
                "returned at 25 ms");
    }

    @Test
    void theBodysFailureWinsAndThoseOfClosingAreSuppressed() {
        runTest(() -> assertThatThrownBy(() -> coroutineScope(() -> {
                    closeWithScope(resource("a"));
                    closeWithScope(failing(second));
                    closeWithScope(failing(checked));
                    raise(first);
                }))
                .isSameAs(first));
        assertThat(first.getSuppressed()).containsExactly(checked, second);
        assertTrace("a closed at 5 ms");
    }

    @Test
    void aFailureToCloseIsThrownEvenByASupervisor() {
        runTest(() -> assertThatThrownBy(() -> supervisorScope(() -> closeWithScope(failing(first))))
                .isSameAs(first));
    }

    @Test
    void aTimeoutDuringTheClosingKeepsTheResultAndDoesNotCutTheClosing() {
        runTest(() -> log(withTimeout(ofMillis(7), () -> {
            closeWithScope(resource("a"));
            closeWithScope(resource("b"));
            return "stored";
        })));
        assertTrace("b closed at 5 ms", "a closed at 10 ms", "stored");
    }

    @Test
    void outsideAScopeItClosesAndSaysWhy() {
        AutoCloseable resource = () -> log("closed");
        assertThatThrownBy(() -> closeWithScope(resource)).hasMessageStartingWith("closeWithScope needs a scope");
        assertTrace("closed");
    }

    @Test
    void aResourceIsClosedEvenIfTheScopesExecutorHasShutDown() {
        var executor = Executors.newSingleThreadExecutor();
        AutoCloseable resource = () -> log("closed");
        assertThatThrownBy(() -> withContext(Dispatchers.from(executor), () -> {
                    closeWithScope(resource);
                    executor.shutdown();
                }))
                .isInstanceOf(RejectedExecutionException.class);
        assertTrace("closed");
    }

    @Test
    void manyResourcesNeedNoDeepStack() {
        var closed = new AtomicInteger();
        AutoCloseable resource = closed::incrementAndGet;
        withContext(Dispatchers.UNCONFINED, () -> IntStream.range(0, 20_000).forEach(_ -> closeWithScope(resource)));
        assertThat(closed).hasValue(20_000);
    }

    @Test
    void whatWasOpenedIsClosedOnceInEveryScheduleAndAtEveryCancellation() {
        Explored.everyWay(50, somewhere -> {
            List<Integer> open = new ArrayList<>();
            somewhere.cancel(() -> {
                for (int i = 0; i < 3; i++) {
                    int number = i;
                    open.add(number);
                    AutoCloseable resource = () -> {
                        delay(1);
                        assertThat(open.removeLast()).isEqualTo(number);
                    };
                    closeWithScope(resource);
                    launch(() -> {
                        delay(5);
                        assertThat(open).hasSize(3);
                    });
                    delay(1);
                }
            });
            assertThat(open).isEmpty();
        });
    }
}
