package dev.weft.bench.rows;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.awaitAll;
import static dev.weft.Coroutines.launch;

import dev.weft.Deferred;
import dev.weft.bench.Placement;
import dev.weft.bench.VirtualThreads;
import dev.weft.channel.Channel;
import java.util.ArrayList;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Future;

/** Producers and as many consumers share one buffer. Each moves {@code each} numbers, and their sum is returned. */
final class BufferedTraffic {
    static final int CAPACITY = 64;

    private BufferedTraffic() {}

    static long weft(Placement on, int pairs, int each) {
        return on.weft(() -> {
            Channel<Integer> channel = Channel.buffered(CAPACITY);
            var sums = new ArrayList<Deferred<Long>>();
            for (int pair = 0; pair < pairs; pair++) {
                launch(() -> sendNumbers(channel, each));
                sums.add(async(() -> {
                    long sum = 0;
                    for (int i = 0; i < each; i++) {
                        sum += channel.receive();
                    }
                    return sum;
                }));
            }
            return awaitAll(sums).stream().mapToLong(Long::longValue).sum();
        });
    }

    static void sendNumbers(Channel<Integer> channel, int count) {
        for (int i = 0; i < count; i++) {
            channel.send(i);
        }
    }

    static long threads(int pairs, int each) throws Exception {
        return VirtualThreads.run(executor -> {
            var queue = new ArrayBlockingQueue<Integer>(CAPACITY);
            var tasks = new ArrayList<Future<Long>>();
            for (int pair = 0; pair < pairs; pair++) {
                tasks.add(executor.submit(() -> {
                    for (int i = 0; i < each; i++) {
                        queue.put(i);
                    }
                    return 0L;
                }));
                tasks.add(executor.submit(() -> {
                    long sum = 0;
                    for (int i = 0; i < each; i++) {
                        sum += queue.take();
                    }
                    return sum;
                }));
            }
            long total = 0;
            for (var task : tasks) {
                total += task.get();
            }
            return total;
        });
    }
}
