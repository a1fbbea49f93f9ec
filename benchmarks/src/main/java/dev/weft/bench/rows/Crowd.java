package dev.weft.bench.rows;

import dev.weft.CoroutineScope;
import dev.weft.Job;
import dev.weft.channel.Channel;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/** Coroutines that stay queued from one call of a benchmark to the next, so that starting them is not timed. */
final class Crowd {
    private final Channel<Integer> requests = Channel.rendezvous();
    private final Channel<Integer> replies = Channel.rendezvous();
    private final Job leader;

    /**
     * Runs {@code gather} in a coroutine that leads a crowd of this size, and returns when it calls {@link #serve}. A
     * small crowd goes first, or the JIT would compile the waits before any had ended, and undo that for each stack.
     */
    static Crowd of(int size, ObjIntConsumer<Crowd> gather) {
        for (int rehearsal = 0; rehearsal < 10; rehearsal++) {
            var small = new Crowd(100, gather);
            small.run(100_000);
            small.dismiss();
        }
        return new Crowd(size, gather);
    }

    private Crowd(int size, ObjIntConsumer<Crowd> gather) {
        leader = CoroutineScope.global().launch(() -> gather.accept(this, size));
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
