package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class FailureTest extends TracedTest {
    @Test
    void failingChildCancelsSiblingAndParent() {
        assertThatThrownBy(() -> runBlocking(handler, () -> {
                    launchWaiting("sibling");
                    launch(() -> raise(first));
                    waitUntilCancelled("parent");
                }))
                .isSameAs(first)
                .hasNoSuppressedExceptions();
        assertThat(trace).containsExactlyInAnyOrder("sibling cancelled", "parent cancelled");
        assertThat(handled).isEmpty();
    }

    @Test
    void asyncThatNobodyAwaitsStillFailsItsScope() {
        assertThatThrownBy(() -> runBlocking(() -> async(() -> raise(first)))).isSameAs(first);
    }

    @Test
    void failureCancelsUnclesBeforeSlowCleanupEnds() {
        assertThatThrownBy(() -> runBlocking(() -> {
                    var uncle = launchWaiting("uncle");
                    launch(() -> {
                        launch(Start.ATOMIC, () -> nonCancellable(() -> uncle.join()));
                        throw first;
                    });
                }))
                .isSameAs(first);
        assertTrace("uncle cancelled");
    }

    @Test
    void laterFailuresAreSuppressedOnceEach() {
        assertThatThrownBy(() -> runBlocking(() -> launch(() -> {
                    launch(() -> failWhenCancelled(second));
                    launch(() -> failWhenCancelled(second));
                    launch(() -> failWhenCancelled(first));
                    launch(() -> raise(first));
                })))
                .isSameAs(first);
        assertThat(first.getSuppressed()).containsExactly(second);
    }

    @Test
    void failureCausedByItsCancellationIsKeptWithoutALoop() {
        assertThatThrownBy(() -> runBlocking(() -> {
                    launch(() -> {
                        throw new IllegalArgumentException("wrapped", catchThrowable(() -> awaitCancellation()));
                    });
                    launch(() -> raise(first));
                }))
                .isSameAs(first);
        assertThat(first.getSuppressed()).extracting(Throwable::getMessage).containsExactly("wrapped");
        assertNoLoop(first, List.of());
    }

    @Test
    void failureCausedByTheFirstFormsNoLoop() {
        assertThatThrownBy(() -> runBlocking(handler, () -> {
                    launch(() -> failWhenCancelled(new IllegalArgumentException("wrapped", first)));
                    launch(() -> raise(first));
                }))
                .isSameAs(first);
        assertNoLoop(first, List.of());
        assertThat(Stream.concat(Arrays.stream(first.getSuppressed()), handled.stream()))
                .singleElement()
                .asString()
                .contains("wrapped");
    }

    private static void assertNoLoop(Throwable failure, List<Throwable> path) {
        assertThat(path).doesNotContain(failure);
        var longer = Stream.concat(path.stream(), Stream.of(failure)).toList();
        Stream.concat(Stream.ofNullable(failure.getCause()), Arrays.stream(failure.getSuppressed()))
                .forEach(next -> assertNoLoop(next, longer));
    }

    @Test
    void failureInTheCleanupOfACancelledChildFailsTheParent() {
        assertThatThrownBy(() -> runBlocking(() ->
                        launch(Start.ATOMIC, () -> failWhenCancelled(first)).cancel()))
                .isSameAs(first);
    }

    @Test
    void failureOfAResourceClosedByCancellationIsNotLost() {
        assertThatThrownBy(() -> inCancelledCoroutine(() -> {
                    try (AutoCloseable _ = () -> raise(first)) {
                        awaitCancellation();
                    }
                }))
                .isSameAs(first);
    }

    @Test
    void checkedFailureOfTheBodyPassesThroughUnwrapped() {
        assertThatThrownBy(() ->
                        runBlocking(() -> withTimeout(NEVER, () -> withContext(Dispatchers.IO, () -> raise(checked)))))
                .isSameAs(checked);
    }

    @Test
    void checkedFailureOfAChildIsWrappedOnce() {
        assertWrapsChecked(() -> runBlocking(() -> launch(() -> raise(checked))));
        assertWrapsChecked(() -> runBlocking(() -> launch(() -> coroutineScope(() -> launch(() -> raise(checked))))));
        assertWrapsChecked(() -> runBlocking(() -> async(() -> raise(checked)).await()));
        assertWrapsChecked(
                () -> supervisorScope(() -> async(() -> raise(checked)).await()));
        assertThat(checked).hasNoSuppressedExceptions();
    }

    private void assertWrapsChecked(ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(CompletionException.class).cause().isSameAs(checked);
    }

    @Test
    void errorsAreNeverWrapped() {
        var error = new LinkageError();
        assertThatThrownBy(() -> runBlocking(() -> launch(() -> raise(error)))).isSameAs(error);
    }

    @Test
    void handlerSeesTheOriginalCheckedFailure() {
        runBlocking(
                handler, () -> supervisorScope(() -> launch(() -> coroutineScope(() -> launch(() -> raise(checked))))));
        assertThat(handled).containsExactly(checked);
    }

    @Test
    void supervisorSparesSiblingsAndReportsOnlyLaunches() {
        runBlocking(
                handler,
                () -> supervisorScope(() -> {
                    var deferred = async(() -> raise(second));
                    launch(() -> raise(first));
                    launch(() -> log("sibling"));
                    assertThatThrownBy(deferred::await).isSameAs(second);
                }));
        assertTrace("sibling");
        assertThat(handled).containsExactly(first);
    }

    @Test
    void onlyTheTopmostFailedCoroutineReports() {
        var outer = CoroutineExceptionHandler.of((job, failure) -> log(job.name() + " " + failure.getMessage()));
        runTest(() -> supervisorScope(() ->
                launch(outer.plus(new CoroutineName("top")), () -> launch(handler, () -> raise(first)))));
        assertTrace("top first");
        assertThat(handled).isEmpty();
    }

    @Test
    void cancellationIsNotReported() {
        runBlocking(handler, () -> supervisorScope(() -> launchWaiting("child").cancel()));
        assertTrace("child cancelled");
        assertThat(handled).isEmpty();
    }

    @Test
    void failureWithoutAHandlerGoesToTheUncaughtExceptionHandler() {
        assertThat(uncaughtFailuresUnder(CoroutineContext.empty())).containsExactly(first);
    }

    @Test
    void throwingHandlerLosesNeitherFailure() {
        assertThat(uncaughtFailuresUnder(CoroutineExceptionHandler.of((job, failure) -> raise(second))))
                .singleElement()
                .satisfies(failure -> assertThat(failure)
                        .hasStackTraceContaining(first.toString())
                        .hasStackTraceContaining(second.toString()));
    }

    private List<Throwable> uncaughtFailuresUnder(CoroutineContext context) {
        var previous = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> handled.add(failure));
        try {
            CoroutineScope.global().launch(context, () -> raise(first)).join();
            return handled;
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(previous);
        }
    }

    @Test
    void awaitingSomeoneElsesCancelledJobFailsVisibly() {
        var foreign = CompletableDeferred.<Integer>create();
        runBlocking(
                handler,
                () -> supervisorScope(() -> {
                    launch(Start.UNDISPATCHED, foreign::await);
                    foreign.cancel();
                    launch(foreign::await);
                    launch(() -> awaitAll(List.of(foreign)));
                    launch(foreign::join);
                }));
        assertThat(handled).hasSize(3).hasOnlyElementsOfType(CancellationException.class);
    }
}
