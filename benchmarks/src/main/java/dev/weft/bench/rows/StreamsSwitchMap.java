package dev.weft.bench.rows;

import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import io.reactivex.rxjava3.processors.BehaviorProcessor;
import io.reactivex.rxjava3.processors.FlowableProcessor;
import io.reactivex.rxjava3.processors.PublishProcessor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a switch from one behavior subject to the other, whose replayed value is added to a sum. */
@Row(group = Group.PUBLISHERS, title = "Publisher: `switchMap`", needsFlag = true)
@State(Scope.Benchmark)
@OperationsPerInvocation(StreamsSwitchMap.COUNT)
public class StreamsSwitchMap {
    static final int COUNT = 10_000;

    private long sum;

    @Benchmark
    public long weft() {
        var manager = new CancellableManager();
        Subject<Integer> outer = Publishers.publishSubject();
        Subject<Integer> even = Publishers.behaviorSubject(2);
        Subject<Integer> odd = Publishers.behaviorSubject(1);
        outer.switchMap(n -> n % 2 == 0 ? even : odd).subscribe(manager, n -> sum += n);
        for (int n = 0; n < COUNT; n++) {
            outer.setValue(n);
        }
        manager.cancel();
        return sum;
    }

    @Benchmark
    public long rxjava() {
        FlowableProcessor<Integer> outer = PublishProcessor.<Integer>create().toSerialized();
        FlowableProcessor<Integer> even = BehaviorProcessor.createDefault(2).toSerialized();
        FlowableProcessor<Integer> odd = BehaviorProcessor.createDefault(1).toSerialized();
        var subscription = outer.switchMap(n -> n % 2 == 0 ? even : odd).subscribe(n -> sum += n);
        for (int n = 0; n < COUNT; n++) {
            outer.onNext(n);
        }
        subscription.dispose();
        return sum;
    }
}
