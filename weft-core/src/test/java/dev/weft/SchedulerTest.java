package dev.weft;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.isActive;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.suspendCancellable;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weft.channel.Channel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SchedulerTest extends TracedTest {
    private static final int MORE_THAN_CORES = Runtime.getRuntime().availableProcessors() + 2;

    @Test
    void flagDecidesWhichSchedulerServes() {
        assertThat(Dispatchers.isTuned()).isEqualTo(TUNED);
    }

    @Test
    void blockedCoroutinesNeverHoldUpUnstartedOnes() throws InterruptedException {
        int count = 10_000;
        var asleep = new CountDownLatch(count);
        coroutineScope(() -> {
            var sleepers = launch(() -> {
                for (int i = 0; i < count; i++) {
                    launch(() -> {
                        asleep.countDown();
                        Thread.sleep(NEVER);
                    });
                }
            });
            asleep.await();
            assertThat(sleepers.children()).hasSize(count);
            sleepers.cancel();
        });
    }

    @Test
    void timeoutFiresUnderMoreBusyLoopsThanCores() {
        assertThatThrownBy(() -> withTimeout(ofMillis(50), () -> {
                    for (int i = 0; i < MORE_THAN_CORES; i++) {
                        launch(Start.ATOMIC, () -> spinUntil(() -> !isActive()));
                    }
                }))
                .isInstanceOf(TimedOutException.class);
    }

    @Test
    void carriersAreAddedWhileThePresentOnesCompute() {
        assumeTrue(TUNED);
        for (int round = 0; round < 20; round++) { // what the last round has left in the pool matters
            var running = new AtomicInteger();
            coroutineScope(() -> {
                for (int i = 0; i < MORE_THAN_CORES; i++) {
                    launch(() -> {
                        running.incrementAndGet();
                        spinUntil(() -> running.get() == MORE_THAN_CORES);
                    });
                }
            });
            assertThat(running).hasValue(MORE_THAN_CORES);
        }
    }

    /** The exchanges make the carrier keep whoever is woken there. They end at any point in the monitor's period. */
    @Test
    void wokenCoroutineRunsThoughItsWakerKeepsTheCarrier() {
        assumeTrue(TUNED);
        coroutineScope(() -> launch(() -> {
            for (int round = 0; round < 100; round++) {
                Channel<Integer> channel = Channel.rendezvous();
                var received = new AtomicInteger();
                int count = 200 * round + 1;
                launch(() -> channel.consumeEach(received::set));
                for (int i = 1; i <= count; i++) {
                    channel.send(i);
                }
                spinUntil(() -> received.get() == count);
                channel.close();
            }
            log("all were received");
        }));
        assertTrace("all were received");
    }

    @Test
    void coroutineInASocketReadIsWokenWhileEveryCarrierComputes() throws IOException {
        assumeTrue(TUNED);
        var read = new AtomicInteger();
        var computing = new AtomicInteger();
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var near = new Socket(server.getInetAddress(), server.getLocalPort());
                var far = server.accept()) {
            coroutineScope(() -> {
                launch(() -> read.set(near.getInputStream().read()));
                for (int i = 0; i < MORE_THAN_CORES; i++) {
                    launch(() -> {
                        computing.incrementAndGet();
                        spinUntil(() -> read.get() != 0);
                    });
                }
                spinUntil(() -> computing.get() == MORE_THAN_CORES);
                far.getOutputStream().write(7);
            });
        }
        assertThat(read).hasValue(7);
    }

    @Test
    void coroutinesThatKeepWakingEachOtherStarveNobody() {
        coroutineScope(() -> {
            var busy = launch(() -> {
                for (int i = 0; i < MORE_THAN_CORES; i++) {
                    launch(() -> {
                        while (true) {
                            async(() -> 1).await();
                        }
                    });
                }
            });
            launch(() -> {
                delay(20);
                busy.cancel();
                log("got a turn");
            });
        });
        assertTrace("got a turn");
    }

    @Test
    void pairsThatKeepPassingElementsStarveNoSleeper() {
        coroutineScope(() -> {
            var busy = launch(() -> {
                for (int i = 0; i < 2 * MORE_THAN_CORES; i++) {
                    Channel<Integer> channel = Channel.rendezvous();
                    launch(() -> channel.consumeEach(_ -> {}));
                    launch(() -> {
                        while (true) {
                            channel.send(1);
                        }
                    });
                }
            });
            launch(() -> {
                for (int i = 0; i < 10; i++) {
                    delay(5);
                }
                busy.cancel();
                log("woke every time");
            });
        });
        assertTrace("woke every time");
    }

    @Test
    void usersVirtualThreadsThatKeepPassingElementsStarveNoSleeper() throws InterruptedException {
        var threads = new ArrayList<Thread>();
        var done = new AtomicBoolean();
        try {
            for (int i = 0; i < 2 * MORE_THAN_CORES; i++) {
                Channel<Integer> channel = Channel.rendezvous();
                threads.add(Thread.startVirtualThread(() -> runBlocking(() -> channel.consumeEach(_ -> {}))));
                threads.add(Thread.startVirtualThread(() -> runBlocking(() -> {
                    while (!done.get()) {
                        channel.send(1);
                    }
                    channel.close();
                })));
            }
            Thread sleeper = Thread.startVirtualThread(() -> runBlocking(() -> {
                for (int i = 0; i < 10; i++) {
                    delay(5);
                }
                log("woke every time");
            }));
            sleeper.join();
        } finally {
            done.set(true);
        }
        for (Thread thread : threads) {
            thread.join();
        }
        assertTrace("woke every time");
    }

    @Test
    void threadsAreReusedOnlyWhereTheyCanBeCleared() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        runBlocking(() -> {
            for (int i = 0; i < 1_000; i++) {
                launch(() -> threads.add(Thread.currentThread()));
            }
        });
        assertThat(threads).hasSizeBetween(TUNED ? 1 : 1_000, TUNED ? 100 : 1_000);
    }

    @Test
    void workersThatEndAfterLongWorkLeaveNoCoroutineAndNoTurnBehind() {
        int count = 3_000;
        var ended = new AtomicInteger();
        for (Dispatcher dispatcher : List.of(Dispatchers.DEFAULT, Dispatchers.serial("one"))) {
            coroutineScope(() -> launch(dispatcher, () -> {
                for (int i = 0; i < count; i++) {
                    launch(() -> {
                        delay(150);
                        launch(ended::incrementAndGet);
                    });
                }
            }));
        }
        assertThat(ended).hasValue(2 * count);
    }

    @Test
    void virtualThreadStartedInsideACoroutineOutlivesIt() throws InterruptedException {
        var gate = CompletableDeferred.<String>create();
        var thread = runBlocking(() ->
                async(() -> Thread.ofVirtual().start(() -> log(gate.await()))).await());
        gate.complete("outlived");
        thread.join();
        assertTrace("outlived");
    }

    @Test
    void callersMonitorIsNeverLentToACoroutine() {
        synchronized (trace) {
            runBlocking(() -> launch(Start.UNDISPATCHED, () -> log("holds " + Thread.holdsLock(trace))));
        }
        assertTrace("holds false");
    }

    @Test
    void timerThreadRunsNoUserCode() {
        var threads = new CopyOnWriteArrayList<Thread>();
        Runnable record = () -> threads.add(Thread.currentThread());
        runBlocking(() -> launch(Dispatchers.UNCONFINED, () -> {
            delay(1);
            record.run();
            withTimeoutOrNull(ofMillis(100), () -> {
                CompletableJob.create(currentJob()).invokeOnCompletion(cause -> record.run());
                return suspendCancellable(wait -> wait.invokeOnCancellation(record));
            });
        }));
        assertThat(threads).hasSizeGreaterThan(1).allMatch(Thread::isVirtual);
    }

    @Test
    void coroutinesThatKeepYieldingDoNotStarveOneThatIsStartedFromOutside() {
        var released = new AtomicBoolean();
        var spinning = new AtomicInteger();
        int spinners = 8 * Runtime.getRuntime().availableProcessors();
        var gate = CompletableJob.create();
        var allSpinning = CompletableJob.create();
        coroutineScope(() -> {
            for (int i = 0; i < spinners; i++) {
                launch(Start.UNDISPATCHED, () -> {
                    gate.join();
                    if (spinning.incrementAndGet() == spinners) {
                        allSpinning.complete();
                    }
                    while (!released.get()) {
                        yieldNow();
                    }
                });
            }
            launch(gate::complete);
            allSpinning.join();
            launch(() -> released.set(true));
        });
        assertThat(spinning).hasValue(spinners);
    }
}
