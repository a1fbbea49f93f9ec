package dev.weft.sync;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.Dispatchers;
import dev.weft.Start;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class MutexTest {
    private final Mutex mutex = new Mutex();

    private void assertCallerHolds() {
        assertThatIllegalStateException()
                .isThrownBy(mutex::lock)
                .withMessageContainingAll("not reentrant", "Lock it once");
        assertThat(mutex.tryLock()).isFalse();
        assertThat(mutex.isLocked()).isTrue();
    }

    @Test
    void isLockedOnlyWhileTheBodyRuns() {
        assertThat(mutex.withLock(() -> List.of(mutex.isLocked()))).containsExactly(true);
        assertThat(mutex.isLocked()).isFalse();
    }

    @Test
    void coroutineIsTheHolderInAllItsScopeFunctions() {
        runBlocking(() -> launch(() -> {
            coroutineScope(() -> mutex.lock());
            assertCallerHolds();
            withTimeout(ofDays(1), () -> assertCallerHolds());
            withContext(Dispatchers.IO, () -> nonCancellable(() -> assertCallerHolds()));
        }));
    }

    @Test
    void threadIsTheHolderInsideAndOutsideItsOutermostScopes() {
        runBlocking(() -> mutex.lock());
        assertCallerHolds();
        coroutineScope(() -> assertCallerHolds());
    }

    @Test
    void holderIsTheSameOnAThreadBoundDispatcher() {
        try (var bound = Dispatchers.newSingleThread("bound")) {
            mutex.withLock(() -> withContext(bound, () -> assertCallerHolds()));
            runBlocking(() -> launch(() -> {
                withContext(bound, () -> mutex.lock());
                assertCallerHolds();
            }));
        }
    }

    @Test
    void holderIsTheSameOutOfAThreadBoundDispatcherAndItsNeighbourIsNot() {
        assumeTrue(Dispatchers.isTuned());
        try (var bound = Dispatchers.newSingleThread("bound")) {
            runBlocking(() -> launch(
                    bound,
                    () -> mutex.withLock(() -> {
                        withContext(Dispatchers.IO, () -> withContext(bound, () -> assertCallerHolds()));
                        launch(Start.UNDISPATCHED, mutex::lock);
                    })));
        }
        assertThat(mutex.isLocked()).isTrue();
    }

    @Test
    void waiterThatIsHandedTheMutexBecomesItsHolder() {
        runTest(() -> mutex.withLock(() -> launch(Start.UNDISPATCHED, () -> {
            mutex.lock();
            assertCallerHolds();
        })));
    }

    @Test
    void nextCoroutineOnTheSameThreadIsSomeoneElse() {
        runTest(() -> {
            launch(mutex::lock).join();
            launch(() -> assertThat(withTimeoutOrNull(ofMillis(5), () -> mutex.withLock(() -> "locked")))
                    .isNull());
        });
    }
}
