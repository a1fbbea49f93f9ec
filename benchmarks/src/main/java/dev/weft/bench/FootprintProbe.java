package dev.weft.bench;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;

import dev.weft.Dispatchers;
import dev.weft.bench.rows.CoroutinePeers;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Puts a million coroutines into a delay and prints one figure about them. */
final class FootprintProbe {
    private static final int COUNT = 1_000_000;

    enum Figure {
        MILLIS_TO_FINISH,
        BYTES_EACH
    }

    private final String contender;
    private final CountDownLatch unstarted = new CountDownLatch(COUNT);

    private FootprintProbe(String contender) {
        this.contender = contender;
    }

    /** Takes a contender and a {@link Figure}. */
    static void main(String[] args) throws InterruptedException, ExecutionException {
        if (args[0].equals(Row.WEFT) && !Dispatchers.isTuned()) {
            throw new IllegalStateException("The flag does not turn on the tuned scheduler on this JDK");
        }
        var probe = new FootprintProbe(args[0]);
        System.out.println(
                switch (Figure.valueOf(args[1])) {
                    case MILLIS_TO_FINISH -> probe.millisToFinish();
                    case BYTES_EACH -> probe.bytesEach();
                });
    }

    private long millisToFinish() throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        delayAll(Duration.ofSeconds(1).toMillis());
        return Duration.ofNanos(System.nanoTime() - start).toMillis();
    }

    /** Starting them all takes over a second, so here the delay is long enough for all to be in it at once. */
    private long bytesEach() throws InterruptedException, ExecutionException {
        long before = liveBytes();
        var run = new FutureTask<>(() -> {
            delayAll(Duration.ofHours(1).toMillis());
            return COUNT;
        });
        Thread.ofPlatform().daemon().start(run);
        do {
            Thread.sleep(200);
            if (run.isDone()) {
                throw new IllegalStateException(run.get() + " delays of an hour ended early");
            }
        } while (unstarted.getCount() > 0);
        Thread.sleep(200); // The last few are between their start and their delay.
        return Math.ceilDiv(liveBytes() - before, COUNT);
    }

    private static long liveBytes() {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }

    private void delayAll(long millis) throws InterruptedException, ExecutionException {
        switch (contender) {
            case Row.WEFT, Row.UNTUNED ->
                Placement.DEFAULT.weft(() -> {
                    for (int i = 0; i < COUNT; i++) {
                        launch(() -> {
                            unstarted.countDown();
                            delay(millis);
                        });
                    }
                    return COUNT;
                });
            case Row.KOTLINX -> CoroutinePeers.delayAll(COUNT, millis, unstarted::countDown);
            case Row.THREADS ->
                VirtualThreads.run(executor -> {
                    for (int i = 0; i < COUNT; i++) {
                        var _ = executor.submit(() -> {
                            unstarted.countDown();
                            Thread.sleep(millis);
                            return COUNT;
                        });
                    }
                    return COUNT;
                });
            default -> throw new IllegalArgumentException("No memory probe for " + contender);
        }
    }
}
