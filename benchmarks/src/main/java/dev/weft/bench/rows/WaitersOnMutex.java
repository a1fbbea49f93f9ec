package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.sync.Mutex;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is an unlock that hands the mutex to the first of many waiters, and a lock that rejoins the queue. */
@Row(group = Group.LOCKS, title = "Mutex with a long queue", size = "waiters")
@State(Scope.Benchmark)
@OperationsPerInvocation(WaitersOnMutex.COUNT)
public class WaitersOnMutex {
    static final int COUNT = 100_000;

    @Param({"1000", "10000", "100000"})
    int waiters;

    @SuppressWarnings("NullAway.Init") // JMH calls gather first.
    private Crowd crowd;

    @Setup
    public void gather() {
        crowd = Crowd.of(waiters, (gathered, size) -> {
            var mutex = new Mutex();
            mutex.lock();
            for (int i = 1; i < size; i++) { // the leader is one of them
                launch(Start.UNDISPATCHED, () -> {
                    while (true) {
                        mutex.lock();
                        mutex.unlock();
                    }
                });
            }
            gathered.serve(operations -> {
                for (int lap = 0; lap < operations / size; lap++) {
                    mutex.unlock();
                    mutex.lock();
                }
            });
        });
    }

    @TearDown
    public void dismiss() {
        crowd.dismiss();
    }

    @Benchmark
    public int weft() {
        return crowd.run(COUNT);
    }
}
