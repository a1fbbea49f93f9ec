package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import io.reactivex.rxjava3.processors.FlowableProcessor;
import io.reactivex.rxjava3.processors.PublishProcessor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a number that a subject emits, and that is tripled and, if it is even, added to a sum. */
@Row(group = Group.PUBLISHERS, title = "Publisher: `map`, `filter`", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(StreamsChain.COUNT)
public class StreamsChain {
    static final int COUNT = 100_000;

    private long sum;

    @Benchmark
    public long weft() {
        var manager = new CancellableManager();
        Subject<Integer> subject = Publishers.publishSubject();
        subject.map(n -> n * 3).filter(n -> n % 2 == 0).subscribe(manager, n -> sum += n);
        for (int n = 0; n < COUNT; n++) {
            subject.setValue(n);
        }
        manager.cancel();
        return sum;
    }

    @Benchmark
    public long rxjava() {
        FlowableProcessor<Integer> subject = PublishProcessor.<Integer>create().toSerialized();
        var subscription = subject.map(n -> n * 3).filter(n -> n % 2 == 0).subscribe(n -> sum += n);
        for (int n = 0; n < COUNT; n++) {
            subject.onNext(n);
        }
        subscription.dispose();
        return sum;
    }
}
