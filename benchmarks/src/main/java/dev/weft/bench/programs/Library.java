package dev.weft.bench.programs;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.weft.Deferred;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;

/** How each contender runs clients that make two calls at once under a deadline. Each method waits for all it starts. */
sealed interface Library {
    Duration DEADLINE = Duration.ofSeconds(30);

    static Library of(String contender) {
        return switch (contender) {
            case Row.KOTLINX -> new OnKotlinx();
            case Row.THREADS -> new OnThreads();
            default -> new OnWeft();
        };
    }

    /** The calls block. The {@code peers} run beside the clients, until those have hung up. */
    void call(List<? extends Caller> clients, List<Callable<?>> peers) throws Exception;

    /** The calls wait for so many milliseconds. */
    void sleep(List<? extends BooleanSupplier> clients, long first, long second) throws Exception;

    /** Each task computes one slice after another, and waits a millisecond between them, until a slice returns false. */
    void compute(int tasks, BooleanSupplier slice) throws Exception;

    final class OnWeft implements Library {
        @Override
        public void call(List<? extends Caller> clients, List<Callable<?>> peers) {
            Placement.DEFAULT.weft(() -> {
                peers.forEach(peer -> launch(peer::call));
                clients.forEach(client -> launch(() -> {
                    try (client) {
                        while (client.asksAgain()) {
                            client.check(both(client::first, client::second));
                        }
                    }
                }));
                return true;
            });
        }

        @Override
        public void sleep(List<? extends BooleanSupplier> clients, long first, long second) {
            Placement.DEFAULT.weft(() -> {
                clients.forEach(asksAgain -> launch(() -> {
                    while (asksAgain.getAsBoolean()) {
                        both(() -> pause(first), () -> pause(second));
                    }
                }));
                return true;
            });
        }

        @Override
        public void compute(int tasks, BooleanSupplier slice) {
            Placement.DEFAULT.weft(() -> {
                for (int i = 0; i < tasks; i++) {
                    launch(() -> {
                        while (slice.getAsBoolean()) {
                            delay(1);
                        }
                    });
                }
                return tasks;
            });
        }

        static int both(Callable<Integer> first, Callable<Integer> second) {
            return withTimeout(DEADLINE, () -> {
                Deferred<Integer> one = async(first);
                Deferred<Integer> other = async(second);
                return one.await() + other.await();
            });
        }

        private static int pause(long millis) {
            delay(millis);
            return 0;
        }
    }

    final class OnThreads implements Library {
        @Override
        public void call(List<? extends Caller> clients, List<Callable<?>> peers) throws Exception {
            VirtualThreads.run(executor -> {
                var tasks = new ArrayList<Future<?>>();
                peers.forEach(peer -> tasks.add(executor.submit(peer)));
                clients.forEach(client -> tasks.add(executor.submit(() -> {
                    try (client) {
                        while (client.asksAgain()) {
                            client.check(both(executor, client::first, client::second));
                        }
                    }
                    return true;
                })));
                return awaitAll(tasks);
            });
        }

        @Override
        public void sleep(List<? extends BooleanSupplier> clients, long first, long second) throws Exception {
            VirtualThreads.run(executor -> {
                var tasks = new ArrayList<Future<?>>();
                clients.forEach(asksAgain -> tasks.add(executor.submit(() -> {
                    while (asksAgain.getAsBoolean()) {
                        both(executor, () -> pause(first), () -> pause(second));
                    }
                    return true;
                })));
                return awaitAll(tasks);
            });
        }

        /** Such work belongs on platform threads, where it keeps no virtual thread from its carrier. */
        @Override
        public void compute(int tasks, BooleanSupplier slice) throws Exception {
            try (var pool = Executors.newFixedThreadPool(tasks)) {
                awaitAll(pool.invokeAll(Collections.<Callable<Boolean>>nCopies(tasks, () -> {
                    while (slice.getAsBoolean()) {
                        Thread.sleep(1);
                    }
                    return true;
                })));
            }
        }

        static int both(ExecutorService executor, Callable<Integer> first, Callable<Integer> second) throws Exception {
            long end = System.nanoTime() + DEADLINE.toNanos();
            Future<Integer> one = executor.submit(first);
            Future<Integer> other = executor.submit(second);
            return one.get(end - System.nanoTime(), NANOSECONDS) + other.get(end - System.nanoTime(), NANOSECONDS);
        }

        private static int pause(long millis) throws InterruptedException {
            Thread.sleep(millis);
            return 0;
        }

        private static int awaitAll(List<? extends Future<?>> tasks) throws Exception {
            for (Future<?> task : tasks) {
                task.get();
            }
            return tasks.size();
        }
    }

    final class OnKotlinx implements Library {
        @Override
        public void call(List<? extends Caller> clients, List<Callable<?>> peers) {
            ProgramPeers.call(clients, peers, DEADLINE.toMillis());
        }

        @Override
        public void sleep(List<? extends BooleanSupplier> clients, long first, long second) {
            ProgramPeers.sleep(clients, first, second, DEADLINE.toMillis());
        }

        @Override
        public void compute(int tasks, BooleanSupplier slice) {
            ProgramPeers.compute(tasks, slice);
        }
    }
}
