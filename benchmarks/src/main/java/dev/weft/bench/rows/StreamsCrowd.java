package dev.weft.bench.rows;

import dev.weft.Cancellable;
import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a subscriber that joins many others on one subject, and is cancelled once all have joined. */
@Row(group = Group.PUBLISHERS, title = "Subscribe and cancel in a crowd", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(StreamsCrowd.COUNT)
public class StreamsCrowd {
    static final int COUNT = 100_000;

    @Param({"1000", "100000"})
    int subscribers;

    @Benchmark
    public boolean weft() {
        var manager = new CancellableManager();
        Subject<Integer> subject = Publishers.publishSubject();
        var subscriptions = new Cancellable[subscribers];
        for (int lap = 0; lap < COUNT / subscribers; lap++) {
            for (int i = 0; i < subscribers; i++) {
                subscriptions[i] = subject.subscribe(manager, _ -> {});
            }
            // Every other one first, so that half of them leave from the middle of the list.
            for (int start = 0; start < 2; start++) {
                for (int i = start; i < subscribers; i += 2) {
                    subscriptions[i].cancel();
                }
            }
        }
        return subject.hasSubscribers();
    }
}
