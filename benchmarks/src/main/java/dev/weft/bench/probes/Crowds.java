package dev.weft.bench.probes;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CompletableDeferred;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.bench.rows.CoroutinePeers;
import dev.weft.bench.rows.LaunchAndJoin;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** What each library does with many coroutines on its default dispatcher. Each method waits until all have ended. */
public enum Crowds {
    WEFT {
        @Override
        void launchAndJoin(LaunchAndJoin work) {
            work.weft();
        }

        @Override
        public void meet(int count, boolean timed) {
            var missing = new AtomicInteger(count);
            CompletableDeferred<Boolean> gate = CompletableDeferred.create();
            Placement.DEFAULT.weft(() -> {
                for (int i = 0; i < count; i++) {
                    launch(() -> {
                        if (missing.decrementAndGet() == 0) {
                            gate.complete(true);
                        } else if (timed) {
                            withTimeout(HOUR, () -> gate.await());
                        } else {
                            gate.await();
                        }
                    });
                }
                return count;
            });
        }

        @Override
        void delayAll(int count, long millis, Runnable started) {
            Placement.DEFAULT.weft(() -> {
                for (int i = 0; i < count; i++) {
                    launch(() -> {
                        started.run();
                        delay(millis);
                    });
                }
                return count;
            });
        }
    },

    KOTLINX {
        @Override
        void launchAndJoin(LaunchAndJoin work) {
            work.kotlinx();
        }

        @Override
        public void meet(int count, boolean timed) {
            CoroutinePeers.meet(count, timed);
        }

        @Override
        void delayAll(int count, long millis, Runnable started) {
            CoroutinePeers.delayAll(count, millis, started);
        }
    },

    THREADS {
        @Override
        void launchAndJoin(LaunchAndJoin work) throws Exception {
            work.threads();
        }

        @Override
        public void meet(int count, boolean timed) throws Exception {
            var gate = new CountDownLatch(count);
            onThreads(count, () -> {
                gate.countDown();
                if (timed) {
                    return gate.await(1, TimeUnit.HOURS);
                }
                gate.await();
                return true;
            });
        }

        @Override
        void delayAll(int count, long millis, Runnable started) throws Exception {
            onThreads(count, () -> {
                started.run();
                Thread.sleep(millis);
                return true;
            });
        }
    };

    private static final Duration HOUR = Duration.ofHours(1);

    public static Crowds of(String contender) {
        return switch (contender) {
            case Row.WEFT, Row.UNTUNED -> WEFT;
            case Row.KOTLINX -> KOTLINX;
            case Row.THREADS -> THREADS;
            default -> throw new IllegalArgumentException("No crowds for " + contender);
        };
    }

    abstract void launchAndJoin(LaunchAndJoin work) throws Exception;

    /** Each waits at a gate, which the last to arrive opens. If {@code timed}, each has a timeout of an hour. */
    public abstract void meet(int count, boolean timed) throws Exception;

    abstract void delayAll(int count, long millis, Runnable started) throws Exception;

    private static void onThreads(int count, Callable<?> task) throws Exception {
        VirtualThreads.run(executor -> {
            for (int i = 0; i < count; i++) {
                var _ = executor.submit(task);
            }
            return count;
        });
    }
}
