package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import io.reactivex.rxjava3.disposables.CompositeDisposable;
import io.reactivex.rxjava3.processors.FlowableProcessor;
import io.reactivex.rxjava3.processors.PublishProcessor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a value that a publish subject gives to all its subscribers, which add it to a sum. */
@Row(group = Group.PUBLISHERS, title = "Publish subject", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(StreamsSubject.COUNT)
public class StreamsSubject {
    static final int COUNT = 10_000;

    @Param({"1", "100"})
    int subscribers;

    private long sum;

    @Benchmark
    public long weft() {
        var manager = new CancellableManager();
        Subject<Integer> subject = Publishers.publishSubject();
        for (int i = 0; i < subscribers; i++) {
            subject.subscribe(manager, n -> sum += n);
        }
        for (int n = 0; n < COUNT; n++) {
            subject.setValue(n);
        }
        manager.cancel();
        return sum;
    }

    @Benchmark
    public long rxjava() {
        var disposables = new CompositeDisposable();
        FlowableProcessor<Integer> subject = PublishProcessor.<Integer>create().toSerialized();
        for (int i = 0; i < subscribers; i++) {
            disposables.add(subject.subscribe(n -> sum += n));
        }
        for (int n = 0; n < COUNT; n++) {
            subject.onNext(n);
        }
        disposables.dispose();
        return sum;
    }
}
