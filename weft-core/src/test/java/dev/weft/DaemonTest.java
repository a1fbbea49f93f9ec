package dev.weft;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.closeWithScope;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.launchDaemon;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.cancelSomewhere;
import static dev.weft.test.TestCoroutines.exploreCancellations;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.SharedFlow;
import dev.weft.flow.SharingStarted;
import dev.weft.flow.StateFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DaemonTest extends TracedTest {
    private void heartbeat(String name) {
        try {
            awaitCancellation();
        } finally {
            nonCancellable(() -> delay(5));
            logTime(name + " ended");
        }
    }

    @Test
    void aDaemonLastsAsLongAsTheOtherChildrenAndIsAwaited() {
        runTest(() -> {
            int result = coroutineScope(() -> {
                launchDaemon(() -> heartbeat("daemon"));
                launch(() -> delay(20));
                return 7;
            });
            logTime("got " + result);
        });
        assertTrace("daemon ended at 25 ms", "got 7 at 25 ms");
    }

    @Test
    void aDaemonAlsoOutlastsTheWorkInAChildScope() {
        runTest(() -> {
            launchDaemon(() -> heartbeat("outer"));
            CoroutineScope child = currentScope().child(CoroutineContext.empty());
            child.launchDaemon(() -> heartbeat("inner"));
            child.launch(() -> delay(20));
        });
        assertTrace("inner ended at 25 ms", "outer ended at 30 ms");
    }

    @Test
    void itsFailureFailsTheScopeEvenDuringItsCleanup() {
        runTest(() -> {
            assertThatThrownBy(() -> coroutineScope(() -> {
                        launchDaemon(() -> raise(first));
                        waitUntilCancelled("body");
                    }))
                    .isSameAs(first);
            assertThatThrownBy(() -> coroutineScope(() -> {
                        launchDaemon(() -> failWhenCancelled(second));
                        delay(1);
                    }))
                    .isSameAs(second);
        });
    }

    @Test
    void aTimeoutDuringItsCleanupKeepsTheResult() {
        runTest(() -> assertThat(withTimeout(ofMillis(12), () -> {
                    launchDaemon(() -> heartbeat("daemon"));
                    delay(10);
                    return "stored";
                }))
                .isEqualTo("stored"));
    }

    @Test
    void aShutdownWaitsForWorkButNotForDaemonsOrIdleSharedFlows() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            Flow<Integer> endless = Flow.flow(out -> {
                out.emit(1);
                awaitCancellation();
            });
            scope.launchDaemon(() -> heartbeat("daemon"));
            for (var started :
                    List.of(SharingStarted.EAGERLY, SharingStarted.LAZILY, SharingStarted.whileSubscribed())) {
                var _ = endless.shareIn(scope, started).shareIn(scope, started);
                var _ = endless.broadcastIn(scope, started, 0);
                StateFlow<Integer> state = endless.stateIn(scope, started, 0);
                scope.launchDaemon(state::collect);
            }
            var _ = endless.stateIn(scope);
            scope.launch(() -> delay(20));

            logTime("shut down: " + scope.shutdown(ofSeconds(9), ofSeconds(9)));
        });
        assertTrace("daemon ended at 25 ms", "shut down: true at 25 ms");
    }

    @Test
    void aSharedFlowHasItsGraceUntilItsLastSubscriberLeaves() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            SharedFlow<Integer> ticks =
                    Flow.range(0, 1000).onEach(_ -> delay(10)).shareIn(scope, SharingStarted.LAZILY);
            launch(() -> log("got " + ticks.take(3).toList()));
            runCurrent();

            logTime("shut down: " + scope.shutdown(ofSeconds(9), ofSeconds(9)));
        });
        assertTrace("got [0, 1, 2]", "shut down: true at 30 ms");
    }

    @Test
    void daemonsThatWaitForEachOtherEndQuietlyInEverySchedule() {
        exploreSchedules(200, () -> {
            var ticks = Channel.<Integer>rendezvous();
            List<Job> daemons = coroutineScope(() -> {
                Job sender = launchDaemon(() -> {
                    try {
                        awaitCancellation();
                    } finally {
                        ticks.cancel();
                    }
                });
                launch(() -> delay(1));
                return List.of(sender, launchDaemon(ticks::receive));
            });
            assertThat(daemons).extracting(Job::state).containsOnly(Job.State.CANCELLED);
        });
    }

    @Test
    void noCancellationLeavesADaemonRunning() {
        exploreCancellations(() -> {
            List<Job> daemons = new ArrayList<>();
            cancelSomewhere(() -> {
                daemons.add(launchDaemon(() -> heartbeat("daemon")));
                launch(() -> delay(3));
                delay(1);
            });
            assertThat(daemons).allMatch(Job::isCompleted);
        });
    }

    @Test
    void onRealThreadsAScopeEndsWhateverItsDaemonsAreDoing() {
        var open = new AtomicInteger();
        for (int round = 0; round < 5_000; round++) {
            coroutineScope(() -> {
                for (int i = 0; i < 3; i++) {
                    open.incrementAndGet();
                    AutoCloseable resource = open::decrementAndGet;
                    closeWithScope(resource);
                    launch(() -> {});
                    launchDaemon(() -> awaitCancellation());
                }
            });
            assertThat(open).hasValue(0);
        }
    }
}
