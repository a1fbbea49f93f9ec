package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.race;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.yieldNow;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class ComposingTest extends TracedTest {
    @Test
    void awaitAllKeepsArgumentOrder() {
        runTest(() -> {
            var slow = async(() -> {
                yieldNow();
                return "slow";
            });
            assertThat(awaitAll(slow, async(() -> null), slow)).containsExactly("slow", null, "slow");
            assertThat(awaitAll(List.<Deferred<String>>of())).isEmpty();
        });
    }

    @Test
    void awaitAllFailsWithoutWaitingForEarlierArguments() {
        runTest(() -> supervisorScope(() -> {
            var pending = CompletableDeferred.<String>create();
            assertThatThrownBy(() -> awaitAll(pending, async(() -> raise(first))))
                    .isSameAs(first);
            assertThat(pending.isActive()).isTrue();
        }));
    }

    @Test
    void joinAllWaitsForEveryJobAndThrowsNoFailure() {
        runTest(() -> supervisorScope(() -> {
            joinAll(List.of(async(() -> raise(first)), launch(Start.LAZY, () -> log("lazy"))));
            log("joined");
        }));
        assertTrace("lazy", "joined");
    }

    @Test
    void firstSuccessWinsARaceAndTheRestAreCancelled() {
        runTest(() -> log(race(() -> waitUntilCancelled("slow"), () -> raise(first), () -> "winner")));
        assertTrace("slow cancelled", "winner");
    }

    @Test
    void nullCanWinARace() {
        runTest(() -> log("won " + race(() -> waitUntilCancelled("slow"), () -> null)));
        assertTrace("slow cancelled", "won null");
    }

    @Test
    void raceWithNoSuccessThrowsTheFirstFailure() {
        Callable<String> late = () -> {
            yieldNow();
            throw second;
        };
        assertThatThrownBy(() -> runBlocking(() -> race(late, () -> raise(first))))
                .isSameAs(first);
        assertThat(first.getSuppressed()).containsExactly(second);
    }

    @Test
    void contenderWhoseChildFailsOnlyLosesTheRace() {
        Callable<String> broken = () -> {
            launch(Start.UNDISPATCHED, () -> raise(first));
            return "broken";
        };
        runTest(() -> log(race(broken, () -> "sound")));
        assertTrace("sound");
    }

    @Test
    void cancellingARaceCancelsEveryContender() {
        runTest(() -> {
            var job = launch(
                    Start.UNDISPATCHED, () -> race(() -> waitUntilCancelled("a"), () -> waitUntilCancelled("b")));
            yieldNow();
            job.cancel();
        });
        assertThat(trace).containsExactlyInAnyOrder("a cancelled", "b cancelled");
    }

    @Test
    void minimalStageCanBeAwaitedAndCancelled() {
        assertThat(await(CompletableFuture.completedStage(1))).isEqualTo(1);
        runBlocking(handler, () -> {
            assertThat(await(CompletableFuture.completedStage(1))).isEqualTo(1);
            assertThat(Deferred.from(CompletableFuture.completedStage(2)).await())
                    .isEqualTo(2);
            var pending = new CompletableFuture<Integer>().minimalCompletionStage();
            launch(Start.UNDISPATCHED, () -> await(pending)).cancel();
        });
        assertThat(handled).isEmpty();
    }

    @Test
    void failedStageThrowsItsOriginalFailure() {
        assertThatThrownBy(() -> await(CompletableFuture.failedStage(first).thenApply(value -> value)))
                .isSameAs(first);
        assertThatThrownBy(() -> await(CompletableFuture.failedStage(checked).thenApply(value -> value)))
                .isInstanceOf(CompletionException.class)
                .cause()
                .isSameAs(checked);
    }

    @Test
    void cancellingTheWaiterOrTheDeferredCancelsTheFuture() {
        var awaited = new CompletableFuture<Integer>();
        var wrapped = new CompletableFuture<Integer>();
        runTest(() -> launch(Start.UNDISPATCHED, () -> await(awaited)).cancel());
        Deferred.from(wrapped).cancel();
        assertThat(awaited).isCancelled();
        assertThat(wrapped).isCancelled();
    }

    @Test
    void cancelledFutureFailsItsWaiter() {
        var future = new CompletableFuture<Integer>();
        assertThatThrownBy(() -> runBlocking(() -> {
                    launch(Start.UNDISPATCHED, () -> await(future));
                    future.cancel(false);
                }))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void futureMirrorsItsDeferred() {
        runTest(() -> supervisorScope(() -> {
            var done = async(() -> 1).asCompletableFuture();
            var failed = async(() -> raise(checked)).asCompletableFuture();
            var cancelled = async(() -> 2);
            var mirror = cancelled.asCompletableFuture();
            cancelled.cancelAndJoin();
            yieldNow();
            assertThat(done).isCompletedWithValue(1);
            assertThat(failed.exceptionNow()).isSameAs(checked);
            assertThat(mirror).isCancelled();
        }));
    }

    @Test
    void cancellingTheFutureCancelsItsDeferred() {
        runTest(() -> async(Start.UNDISPATCHED, () -> waitUntilCancelled("deferred"))
                .asCompletableFuture()
                .cancel(false));
        assertTrace("deferred cancelled");
    }
}
