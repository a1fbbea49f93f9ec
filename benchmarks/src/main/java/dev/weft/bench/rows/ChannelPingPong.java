package dev.weft.bench.rows;

import static dev.weft.Coroutines.launch;

import dev.weft.bench.Group;
import dev.weft.bench.Placement;
import dev.weft.bench.Row;
import dev.weft.bench.VirtualThreads;
import dev.weft.channel.Channel;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One operation is a round trip: a number goes out on one rendezvous channel and comes back on another. */
@Row(group = Group.CHANNELS, title = "Channel, rendezvous ping-pong", goal = 0.8)
@State(Scope.Benchmark)
@OperationsPerInvocation(ChannelPingPong.COUNT)
public class ChannelPingPong {
    static final int COUNT = 20_000;

    @Benchmark
    public long weft() {
        return Placement.DEFAULT.weft(() -> {
            Channel<Integer> ping = Channel.rendezvous();
            Channel<Integer> pong = Channel.rendezvous();
            launch(() -> {
                for (int i = 0; i < COUNT; i++) {
                    pong.send(ping.receive());
                }
            });
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                ping.send(i);
                sum += pong.receive();
            }
            return sum;
        });
    }

    @Benchmark
    public long kotlinx() {
        return ChannelPeers.pingPong(COUNT);
    }

    @Benchmark
    public long threads() throws Exception {
        return VirtualThreads.run(executor -> {
            var ping = new SynchronousQueue<Integer>();
            var pong = new SynchronousQueue<Integer>();
            Future<Integer> echo = executor.submit(() -> {
                for (int i = 0; i < COUNT; i++) {
                    pong.put(ping.take());
                }
                return COUNT;
            });
            long sum = 0;
            for (int i = 0; i < COUNT; i++) {
                ping.put(i);
                sum += pong.take();
            }
            echo.get();
            return sum;
        });
    }
}
