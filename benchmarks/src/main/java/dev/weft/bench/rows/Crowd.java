package dev.weft.bench.rows;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.channel.Channel;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Coroutines that stay queued from one call of a benchmark to the next, so that starting them is not timed. */
final class Crowd {
    private final Channel<Integer> requests = Channel.rendezvous();
    private final Channel<Integer> replies = Channel.rendezvous();
    private final Job leader;

    /** Runs {@code gather} in a coroutine that leads the crowd, and returns when it calls {@link #serve}. */
    Crowd(Consumer<Crowd> gather) {
        leader = CoroutineScope.global().launch(() -> gather.accept(this));
        leader.invokeOnCompletion(replies::close);
        replies.receive();
    }

    /** Has the leader do the work for each {@link #run}, until the crowd is dismissed. */
    void serve(IntConsumer work) {
        replies.send(0);
        for (int operations : requests) {
            work.accept(operations);
            replies.send(operations);
        }
    }

    int run(int operations) {
        requests.send(operations);
        return replies.receive();
    }

    void dismiss() {
        leader.cancel();
        leader.join();
    }
}
