package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentContext;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest extends TracedTest {
    static Stream<Arguments> nullArguments() {
        Action<RuntimeException> noAction = null;
        Task<String, RuntimeException> noTask = null;
        CoroutineContext noContext = null;
        return Stream.of(
                refused("body", () -> runBlocking(noAction)),
                refused("body", () -> coroutineScope(noTask)),
                refused("body", () -> supervisorScope(noAction)),
                refused("body", () -> nonCancellable(noTask)),
                refused("body", () -> withContext(Dispatchers.IO, noAction)),
                refused("body", () -> withTimeout(Duration.ZERO, noTask)),
                refused("body", () -> launch(null)),
                refused("body", () -> async(null)),
                refused("context", () -> runBlocking(noContext, () -> 1)),
                refused("context", () -> withContext(noContext, () -> 1)),
                refused("context", () -> launch(noContext, () -> {})),
                refused("context", () -> CoroutineScope.create(noContext)),
                refused("start", () -> async((Start) null, () -> 1)),
                refused("duration", () -> delay(null)),
                refused("timeout", () -> withTimeout(null, () -> 1)),
                refused("timeout", () -> withTimeoutOrNull(null, () -> 1)),
                refused("stage", () -> await(null)),
                refused("stage", () -> Deferred.from(null)),
                refused("handler", () -> currentJob().invokeOnCompletion(null)),
                refused("handler", () -> CoroutineExceptionHandler.of(null)),
                refused("failure", () -> CompletableJob.create().completeExceptionally(null)),
                refused("parent", () -> CompletableDeferred.create(null)),
                refused("name", () -> new CoroutineName(null)),
                refused("name", () -> Dispatchers.serial(null)),
                refused("name", () -> Dispatchers.newSingleThread(null)),
                refused("executor", () -> Dispatchers.from(null)),
                refused("executor", () -> Dispatchers.boundTo(null)),
                refused("context", () -> Dispatchers.IO.plus(null)),
                refused("key", () -> currentContext().get(null)));
    }

    private static Arguments refused(String argument, ThrowingCallable call) {
        return Arguments.of(argument, call);
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("nullArguments")
    void nullIsRefusedByNameAndLeavesNoChildBehind(String argument, ThrowingCallable call) {
        runBlocking(() -> {
            assertThatNullPointerException().isThrownBy(call).withMessageStartingWith(argument);
            assertThat(currentJob().children()).isEmpty();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, Integer.MIN_VALUE})
    void parallelismBelowOneIsRefused(int parallelism) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Dispatchers.DEFAULT.limitedParallelism(parallelism))
                .withMessageContainingAll("parallelism", String.valueOf(parallelism));
    }

    @Test
    void launchingWithNoScopeNamesTheFix() {
        List<ThrowingCallable> calls =
                List.of(() -> launch(() -> {}), () -> async(() -> 1), () -> currentScope(), () -> currentJob());
        runBlocking(() -> yieldNow());
        assertThat(calls)
                .allSatisfy(call ->
                        assertThatIllegalStateException().isThrownBy(call).withMessageContaining("runBlocking"));
    }

    @Test
    void threadStartedInsideACoroutineHasNoScope() throws InterruptedException {
        runBlocking(() -> Thread.ofVirtual()
                .start(() -> handled.add(catchThrowable(() -> launch(() -> {}))))
                .join());
        assertThat(handled).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void globalScopeHasNoLifecycle() {
        assertThatIllegalStateException().isThrownBy(CoroutineScope.global()::job);
        assertThatIllegalStateException().isThrownBy(CoroutineScope.global()::cancel);
        assertThatIllegalStateException().isThrownBy(CoroutineScope.global()::close);
    }

    @Test
    void raceNeedsAContender() {
        assertThatIllegalArgumentException().isThrownBy(() -> race(List.<Callable<Integer>>of()));
    }

    @Test
    void mainNeedsAToolkit() {
        assertThatIllegalStateException().isThrownBy(Dispatchers::main).withMessageContaining("toolkit");
    }

    @Test
    void unconfinedCannotBeLimited() {
        assertThatThrownBy(() -> Dispatchers.UNCONFINED.limitedParallelism(1))
                .isInstanceOf(UnsupportedOperationException.class);
    }
}
