package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.Start;
import dev.weft.bench.Group;
import dev.weft.bench.Row;
import dev.weft.channel.Channel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is a send to the first of many waiting receivers, which sends on and rejoins the queue. */
@Row(group = Group.CHANNELS, title = "Channel with a long queue", size = "waiters")
@State(Scope.Benchmark)
@OperationsPerInvocation(WaitersOnChannel.COUNT)
public class WaitersOnChannel {
    static final int COUNT = 100_000;

    @Param({"1000", "10000", "100000"})
    int waiters;

    @SuppressWarnings("NullAway.Init") // JMH calls gather first.
    private Crowd crowd;

    @Setup
    public void gather() {
        crowd = Crowd.of(waiters, (gathered, size) -> {
            Channel<Integer> relay = Channel.rendezvous();
            Channel<Integer> finish = Channel.rendezvous();
            for (int i = 0; i < size; i++) {
                launch(Start.UNDISPATCHED, () -> {
                    for (int left : relay) {
                        (left > 1 ? relay : finish).send(left - 1);
                    }
                });
            }
            gathered.serve(operations -> {
                relay.send(operations);
                finish.receive();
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
