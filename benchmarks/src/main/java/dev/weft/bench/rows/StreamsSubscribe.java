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
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a subscription to an otherwise unused publish subject, which is cancelled at once. */
@Row(group = Group.PUBLISHERS, title = "Subscribe, then cancel", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(StreamsSubscribe.COUNT)
public class StreamsSubscribe {
    static final int COUNT = 10_000;

    private long sum;

    @Benchmark
    public boolean weft() {
        var manager = new CancellableManager();
        Subject<Integer> subject = Publishers.publishSubject();
        for (int i = 0; i < COUNT; i++) {
            subject.subscribe(manager, n -> sum += n).cancel();
        }
        return subject.hasSubscribers() || sum != 0;
    }

    @Benchmark
    public boolean rxjava() {
        var disposables = new CompositeDisposable();
        FlowableProcessor<Integer> subject = PublishProcessor.<Integer>create().toSerialized();
        for (int i = 0; i < COUNT; i++) {
            subject.subscribe(n -> sum += n, Throwable::printStackTrace, () -> {}, disposables)
                    .dispose();
        }
        return subject.hasSubscribers() || sum != 0;
    }
}
