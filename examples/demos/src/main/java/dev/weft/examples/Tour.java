package dev.weft.examples;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.Coroutines.withContext;
import static dev.weft.Coroutines.withTimeout;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;

import dev.weft.CompletableJob;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineName;
import dev.weft.Dispatchers;
import dev.weft.Start;
import dev.weft.TimedOutException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Five short scenes, each showing one thing that Weft does. */
final class Tour {
    private Tour() {}

    static void give(int crowdSize) {
        IO.println("A tour of Weft, on the " + Scheduler.name());
        scene("Structured concurrency: a scope ends only after its children", Tour::structure);
        scene("Cancellation: one call stops a whole tree, and cleanup runs", Tour::cancellation);
        scene("A timeout: it reaches blocking JDK calls too", Tour::timeout);
        scene("Supervision: one child fails, its sibling carries on", Tour::supervision);
        scene("%,d coroutines at once".formatted(crowdSize), () -> crowd(crowdSize));
        IO.println("\nNext, a real job: ./demo dupes DIR");
    }

    private static void structure() {
        var page = coroutineScope(() -> {
            var user = async(() -> fetch("Ada"));
            var orders = async(() -> fetch("3 orders"));
            return user.await() + " has " + orders.await();
        });
        say("both are back: %s".formatted(page));
    }

    private static String fetch(String answer) {
        say("fetching \"%s\"".formatted(answer));
        delay(ofMillis(200));
        return answer;
    }

    private static void cancellation() {
        var download = launch(Start.UNDISPATCHED, () -> {
            launch(Start.UNDISPATCHED, () -> {
                try {
                    say("a child of the download opens a connection");
                    awaitCancellation();
                } finally {
                    say("the child closes its connection");
                }
            });
        });
        say("cancelling the download");
        download.cancelAndJoin();
        say("the download is %s".formatted(download.state()));
    }

    private static void timeout() {
        try {
            say("Thread.sleep for a minute, with 200 ms allowed");
            withTimeout(ofMillis(200), () -> Thread.sleep(ofMinutes(1)));
        } catch (TimedOutException | InterruptedException stopped) {
            say("stopped by %s".formatted(stopped.getClass().getSimpleName()));
        }
    }

    private static void supervision() {
        var report =
                CoroutineExceptionHandler.of((job, failure) -> say(job.name() + " failed: " + failure.getMessage()));
        supervisorScope(() -> {
            var thumbnails = launch(report.plus(new CoroutineName("thumbnails")), () -> {
                throw new IllegalStateException("corrupt image");
            });
            launch(() -> {
                thumbnails.join();
                say("the upload finishes all the same");
            });
        });
    }

    /**
     * Lets the JIT see coroutines wake before a million fall asleep. Code compiled without having seen that is thrown
     * away at the wake-up, once for every sleeping stack.
     */
    private static void rehearse() {
        for (int round = 0; round < 20; round++) {
            gather(2_000, () -> {});
        }
    }

    /** Starts coroutines that all wait at one gate, runs {@code meanwhile}, and lets them go. */
    private static void gather(int size, Runnable meanwhile) {
        var arrived = new AtomicInteger();
        var allArrived = CompletableJob.create();
        var gate = CompletableJob.create();
        withContext(Dispatchers.DEFAULT, () -> {
            for (int i = 0; i < size; i++) {
                launch(() -> {
                    if (arrived.incrementAndGet() == size) {
                        allArrived.complete();
                    }
                    gate.join();
                });
            }
            allArrived.join();
            meanwhile.run();
            gate.complete();
        });
    }

    private static void crowd(int size) {
        rehearse();
        long heapBefore = liveHeap();
        var stopwatch = new AtomicLong(System.nanoTime());
        gather(size, () -> {
            say("%,d started and waiting after %,d ms".formatted(size, millisSince(stopwatch.get())));
            long heap = Math.max(0, liveHeap() - heapBefore);
            say("they hold %,d MB of heap, %,d bytes each".formatted(heap / 1_000_000, heap / size));
            stopwatch.set(System.nanoTime());
        });
        say("%,d woken and finished in %,d ms".formatted(size, millisSince(stopwatch.get())));
    }

    private static long liveHeap() {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }

    private static long millisSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1_000_000;
    }

    private static void scene(String title, Runnable body) {
        IO.println("\n" + title);
        runBlocking(() -> body.run());
    }

    private static void say(String line) {
        IO.println("  " + line);
    }
}
