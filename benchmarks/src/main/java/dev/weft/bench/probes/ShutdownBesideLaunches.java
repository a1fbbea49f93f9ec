package dev.weft.bench.probes;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineScope;
import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;

/** The check that launches in one closing scope add nothing to the cost of shutting down another. */
public final class ShutdownBesideLaunches implements Probe {
    private static final int CHILD_SCOPES = 100_000;
    private static final Duration GRACE = Duration.ofSeconds(2);
    private static final Duration NO_LIMIT = Duration.ofHours(1);
    private static final int WARMUPS = 5;

    @Override
    public List<Line> lines() {
        String title = "CPU time of a shutdown with 100,000 idle child scopes, ";
        var unaffected = new Target.AtMostTimes(2, title + "alone", "the time alone");
        return List.of(
                new Line(Group.TIMEOUTS, title + "alone", Unit.MILLIS),
                new Line(Group.TIMEOUTS, title + "while another closing scope launches", Unit.MILLIS, unaffected));
    }

    @Override
    public List<String> contenders() {
        return List.of(Row.WEFT, Row.UNTUNED);
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        for (int i = 0; i < WARMUPS; i++) {
            var _ = cpuMillisOfShutdown();
        }
        var alone = new Samples();
        var beside = new Samples();
        for (int round = 0; round < (quick ? 3 : 9); round++) {
            alone.add(cpuMillisOfShutdown());
            beside.add(cpuMillisBesideLaunches());
        }
        report.accept(alone.median());
        report.accept(beside.median());
    }

    private static double cpuMillisBesideLaunches() throws Exception {
        CoroutineScope other = CoroutineScope.create();
        var stop = new AtomicBoolean();
        other.launch(() -> {
            while (!stop.get()) {
                other.launch(() -> {}).join();
            }
        });
        var closing = new FutureTask<>(() -> other.shutdown(NO_LIMIT, NO_LIMIT));
        Thread.ofPlatform().daemon().start(closing);
        // A scope shows that it is closing by cancelling what is launched from outside.
        while (!other.launch(() -> {}).isCancelled()) {
            Thread.sleep(1);
        }
        double millis = cpuMillisOfShutdown();
        boolean endedEarly = closing.isDone();
        stop.set(true);
        if (endedEarly || !closing.get()) {
            throw new IllegalStateException("The other scope did not launch throughout, and then end");
        }
        return millis;
    }

    private static double cpuMillisOfShutdown() {
        CoroutineScope scope = CoroutineScope.create();
        for (int i = 0; i < CHILD_SCOPES; i++) {
            var _ = scope.child(CoroutineContext.empty());
        }
        var threads = ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadCpuTime();
        if (!scope.shutdown(GRACE, NO_LIMIT)) {
            throw new IllegalStateException("A scope with only idle children did not end");
        }
        return (threads.getCurrentThreadCpuTime() - before) / 1e6;
    }
}
