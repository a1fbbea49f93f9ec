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

    private static void crowd(int size) {
        var arrived = new AtomicInteger();
        var finished = new AtomicInteger();
        var allArrived = CompletableJob.create();
        var gate = CompletableJob.create();
        long heapBefore = liveHeap();
        long started = System.nanoTime();

        long released = withContext(Dispatchers.DEFAULT, () -> {
            for (int i = 0; i < size; i++) {
                launch(() -> {
                    if (arrived.incrementAndGet() == size) {
                        allArrived.complete();
                    }
                    gate.join();
                    finished.incrementAndGet();
                });
            }
            allArrived.join();
            say("%,d started and waiting after %,d ms".formatted(arrived.get(), millisSince(started)));
            long heap = Math.max(0, liveHeap() - heapBefore);
            say("they hold %,d MB of heap, %,d bytes each".formatted(heap / 1_000_000, heap / size));
            long now = System.nanoTime();
            gate.complete();
            return now;
        });
        say("%,d woken and finished in %,d ms".formatted(finished.get(), millisSince(released)));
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
