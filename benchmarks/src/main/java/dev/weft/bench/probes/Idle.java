package dev.weft.bench.probes;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.delay;

import dev.weft.CoroutineScope;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** The check that suspended coroutines use no processor time and do not keep the JVM alive. */
public final class Idle implements Probe {
    private static final int SECONDS = 3;
    private static final int SAMPLES_PER_SECOND = 10;

    @Override
    public List<Line> lines() {
        return List.of(
                new Line(
                        Group.RESOURCES,
                        "CPU time in " + SECONDS + " idle seconds",
                        Unit.STRAY_MILLIS,
                        new Target.AtMost(1)),
                new Line(
                        Group.RESOURCES,
                        "JVM exit with coroutines suspended",
                        Unit.STRAY_MILLIS,
                        new Target.Finishes()));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        for (int i = 0; i < 500; i++) {
            CoroutineScope.global().launch(() -> delay(Duration.ofHours(1)));
            CoroutineScope.global().launch(() -> awaitCancellation());
        }
        Crowds.WEFT.meet(10_000, false);
        Crowds.WEFT.delayAll(10_000, 10, () -> {});
        Thread.sleep(200); // The carriers look for more work before they park.

        // A thread that ends takes its clock along, so the clocks are read often.
        var nanosByThread = new HashMap<Long, Long>();
        long before = cpuNanosOfOtherThreads(nanosByThread);
        long after = before;
        for (int i = 0; i < SECONDS * SAMPLES_PER_SECOND; i++) {
            Thread.sleep(1000 / SAMPLES_PER_SECOND);
            after = cpuNanosOfOtherThreads(nanosByThread);
        }
        report.accept((after - before) / 1e6);

        // Nothing calls exit, so the hook runs only if no thread keeps the JVM alive.
        long end = System.nanoTime();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> report.accept((System.nanoTime() - end) / 1e6)));
    }

    private static long cpuNanosOfOtherThreads(Map<Long, Long> nanosByThread) {
        var threads = ManagementFactory.getThreadMXBean();
        for (long id : threads.getAllThreadIds()) {
            if (id != Thread.currentThread().threadId()) {
                nanosByThread.merge(id, Math.max(0, threads.getThreadCpuTime(id)), Math::max);
            }
        }
        return nanosByThread.values().stream().mapToLong(Long::longValue).sum();
    }
}
