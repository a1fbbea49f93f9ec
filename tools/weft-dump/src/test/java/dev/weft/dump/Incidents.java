package dev.weft.dump;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;

import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.Start;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.ReentrantLock;

/** A program with a deadlock, a leak and a timeout that never returns. It has no code for dumps, and ends with its input. */
public final class Incidents {
    private Incidents() {}

    public static void main(String[] arguments) throws IOException {
        var scope = CoroutineScope.supervised(new CoroutineName("shop"));
        var stock = new ReentrantLock();
        var ledger = new ReentrantLock();
        var bothHold = new Phaser(2);
        scope.launch(new CoroutineName("order"), () -> lockBoth(stock, ledger, bothHold));
        scope.launch(new CoroutineName("refund"), () -> lockBoth(ledger, stock, bothHold));
        for (int i = 0; i < 1000; i++) {
            scope.launch(new CoroutineName("session-" + i), Start.UNDISPATCHED, () -> awaitCancellation());
        }
        var prices = new CompletableFuture<Job>();
        scope.launch(() -> withTimeout(Duration.ofMillis(100), () -> {
            prices.complete(launch(new CoroutineName("<prices>"), Start.ATOMIC, new CompletableFuture<>()::join));
        }));
        while (!(prices.join().isCancelled() && stock.hasQueuedThreads() && ledger.hasQueuedThreads())) {
            Thread.onSpinWait();
        }
        System.out.println("ready");
        System.in.read();
    }

    @SuppressWarnings("LockNotBeforeTry")
    private static void lockBoth(ReentrantLock first, ReentrantLock second, Phaser bothHold) {
        first.lock();
        bothHold.arriveAndAwaitAdvance();
        second.lock();
    }

    /** A program without Weft. */
    public static final class Plain {
        private Plain() {}

        public static void main(String[] arguments) throws IOException {
            System.out.println("ready");
            System.in.read();
        }
    }
}
