package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Line;
import dev.weft.bench.Probe;
import dev.weft.bench.Row;
import dev.weft.bench.Target;
import dev.weft.bench.Unit;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;

/** Shows whether the contended rows deserve their name, by running their code and counting the changes of owner. */
public final class LockContention implements Probe {
    private static final int RUNS = 10;

    @Override
    public List<Line> lines() {
        return List.of(line("Mutex, contended by 100"), line("Semaphore of 4, contended by 100"));
    }

    private static Line line(String row) {
        return new Line(Group.LOCKS, row + ": uses that change the owner", Unit.PERCENT, new Target.AtLeast(90));
    }

    @Override
    public void run(String contender, boolean quick, DoubleConsumer report) throws Exception {
        var mutex = new MutexContended();
        report.accept(percent(
                MutexContended.COUNT,
                switch (contender) {
                    case Row.KOTLINX -> mutex::kotlinx;
                    case Row.THREADS -> mutex::threads;
                    default -> mutex::weft;
                }));
        var semaphore = new SemaphoreContended();
        report.accept(percent(
                SemaphoreContended.COUNT,
                switch (contender) {
                    case Row.KOTLINX -> semaphore::kotlinx;
                    case Row.THREADS -> semaphore::threads;
                    default -> semaphore::weft;
                }));
    }

    private static double percent(int uses, Callable<Integer> changesInOneRun) throws Exception {
        long changes = 0;
        for (int run = 0; run < RUNS; run++) {
            changes += changesInOneRun.call();
        }
        return 100.0 * changes / RUNS / uses;
    }
}
