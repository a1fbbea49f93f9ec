package dev.weft;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Repeats the races that the kernel must settle: briefly by default, at length under {@code -Dweft.stress=true}. */
class StressTest extends TracedTest {
    private static final Duration LENGTH = STRESS ? ofSeconds(30) : ofMillis(700);

    @RegisterExtension
    final Seeds seeds = new Seeds();

    /** Runs rounds in a coroutine on {@code DEFAULT} until the time is up. */
    private void repeat(ThrowingConsumer<SplittableRandom, ?> round) {
        long end = System.nanoTime() + LENGTH.toNanos();
        coroutineScope(() -> launch(() -> {
            do {
                round.accept(seeds.nextRound());
            } while (System.nanoTime() - end < 0);
        }));
    }

    /** Computes for a random time, to move one side of a race against the other. */
    private static void jitter(SplittableRandom random, int maxMicros) {
        long end = System.nanoTime() + random.nextLong(maxMicros * 1_000L);
        spinUntil(() -> System.nanoTime() - end >= 0);
    }

    private static void concurrently(SplittableRandom random, Runnable left, Runnable right) {
        var leftRandom = random.split();
        coroutineScope(() -> {
            launch(() -> {
                jitter(leftRandom, 10);
                left.run();
            });
            jitter(random, 100);
            right.run();
        });
    }

    @Test
    void valueRacingCancellationIsDeliveredOrDiscardedExactlyOnce() {
        repeat(random -> {
            var pending = new AtomicReference<CancellableContinuation<AtomicInteger>>();
            var owners = new AtomicInteger();
            var waiter = launch(Start.UNDISPATCHED, () -> {
                AtomicInteger received = suspendCancellable(pending::set);
                received.incrementAndGet();
            });
            concurrently(random, waiter::cancel, () -> pending.get().resume(owners, AtomicInteger::incrementAndGet));
            waiter.join();
            assertThat(owners).hasValue(1);
        });
    }

    @Test
    void completionRacingRegistrationLosesNoWaiterOrHandler() {
        repeat(random -> {
            var deferred = CompletableDeferred.<Integer>create();
            var calls = new AtomicInteger();
            concurrently(random, () -> deferred.complete(1), () -> {
                deferred.invokeOnCompletion(cause -> calls.incrementAndGet());
                calls.addAndGet(deferred.await());
            });
            assertThat(calls).hasValue(2);
        });
    }

    @Test
    void timeoutRacingCompletionNeverLosesAReturnedResult() {
        repeat(random -> {
            var returned = new AtomicReference<String>();
            String result = withTimeoutOrNull(ofNanos(100_000), () -> {
                jitter(random, 250);
                yieldNow();
                returned.set("result");
                return "result";
            });
            assertThat(result).isEqualTo(returned.get());
            assertThat(Thread.interrupted()).isFalse();
        });
    }

    @Test
    void interruptRacingScopeExitNeverOutlivesTheScope() {
        repeat(random -> {
            var cancelled = CompletableJob.create();
            try {
                coroutineScope(() -> {
                    var scope = currentJob();
                    Dispatchers.DEFAULT.execute(() -> {
                        scope.cancel();
                        cancelled.complete();
                    });
                    jitter(random, 150);
                });
            } catch (CancellationException cancelledInTime) {
                assertThat(Thread.interrupted()).isFalse();
            }
            cancelled.join();
            assertThat(Thread.interrupted()).isFalse();
        });
    }

    @Test
    void launchRacingParentCompletionIsAwaitedOrCancelled() {
        repeat(random -> {
            var scope = CompletableDeferred.<CoroutineScope>create();
            var gate = CompletableJob.create();
            var parent = launch(Start.UNDISPATCHED, () -> {
                scope.complete(currentScope());
                gate.join();
            });
            var child = new AtomicReference<Job>();
            concurrently(
                    random,
                    gate::complete,
                    () -> child.set(scope.await()
                            .launch(() -> assertThat(parent.isCompleted()).isFalse())));
            parent.join();
            child.get().join();
            assertThat(parent.state()).isEqualTo(Job.State.COMPLETED);
            assertThat(child.get().state()).isIn(Job.State.COMPLETED, Job.State.CANCELLED);
        });
    }

    @Test
    void simultaneousFailuresAreAllKept() {
        repeat(_ -> {
            var thrown = catchThrowable(() -> coroutineScope(() -> {
                for (int i = 0; i < 4; i++) {
                    launch(() -> {});
                    launch(Start.ATOMIC, () -> launch(Start.ATOMIC, () -> raise(new IllegalStateException())));
                }
            }));
            assertThat(countFailures(thrown)).isEqualTo(4);
        });
    }

    private static int countFailures(Throwable failure) {
        return 1
                + Arrays.stream(failure.getSuppressed())
                        .mapToInt(StressTest::countFailures)
                        .sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void turnsAreNeitherExceededNorLostUnderCancellation(int turns) {
        var dispatcher = turns == 1 ? Dispatchers.serial("one") : Dispatchers.DEFAULT.limitedParallelism(turns);
        var inside = new AtomicInteger();
        Consumer<SplittableRandom> useTurn = random -> {
            assertThat(inside.incrementAndGet()).isLessThanOrEqualTo(turns);
            jitter(random, 2);
            inside.decrementAndGet();
        };
        Function<SplittableRandom, Action<RuntimeException>> worker = random -> () -> {
            try {
                useTurn.accept(random);
                yieldNow();
                useTurn.accept(random);
                withContext(Dispatchers.IO, () -> jitter(random, 5));
            } finally {
                useTurn.accept(random);
            }
        };
        repeat(random -> coroutineScope(() -> {
            for (int i = 0; i < 4; i++) {
                launch(dispatcher, worker.apply(random.split()));
                var visitor = worker.apply(random.split());
                var doomed = List.of(
                        launch(dispatcher, worker.apply(random.split())),
                        launch(() -> withContext(dispatcher, visitor)));
                jitter(random, 30);
                doomed.forEach(Job::cancel);
            }
        }));
    }

    @Test
    void wokenCoroutineRunsEvenIfItsWakerNeverWaits() {
        assumeTrue(TUNED || Runtime.getRuntime().availableProcessors() > 1);
        repeat(_ -> {
            var gate = CompletableJob.create();
            var woken = launch(Start.UNDISPATCHED, gate::join);
            gate.complete();
            spinUntil(woken::isCompleted);
            var started = launch(() -> {});
            spinUntil(started::isCompleted);
            assertThat(List.of(woken, started)).noneMatch(Job::isCancelled);
        });
    }
}
