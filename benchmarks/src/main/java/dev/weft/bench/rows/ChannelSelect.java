package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.select;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.channel.Channel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a select that receives from one of two buffers of 64, each with its own producer. */
@Row(group = Group.CHANNELS, title = "`select` over two channels")
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelSelect.COUNT)
public class ChannelSelect {
    static final int COUNT = 100_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            Channel<Integer> left = Channel.buffered(BufferedTraffic.CAPACITY);
            Channel<Integer> right = Channel.buffered(BufferedTraffic.CAPACITY);
            launch(() -> BufferedTraffic.sendNumbers(left, COUNT / 2));
            launch(() -> BufferedTraffic.sendNumbers(right, COUNT / 2));
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                Integer next = select(onReceive(left, number -> number), onReceive(right, number -> number));
                sum += next;
            }
            return sum;
        });
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.selectOverTwo(BufferedTraffic.CAPACITY, COUNT / 2);
    }
}
