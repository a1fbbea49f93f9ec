package dev.weft.soak;

import static dev.weft.Coroutines.await;

import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Flows from a channel that are stopped while its elements arrive. Each is collected, left there, or undelivered. */
final class TimedFlowOps {
    /** A channel with a peer that sends a few numbers at random times, and then closes it. */
    private static final class Source {
        final List<Integer> elements;
        final List<Integer> collected = new ArrayList<>();

        private final Queue<Integer> undelivered = new ConcurrentLinkedQueue<>();
        private final Channel<Integer> channel = Channel.unlimited(undelivered::add);
        private final CompletableFuture<?> sent;
        private int next;

        Source(TimedCall call) {
            elements = IntStream.range(0, call.choices.between(1, 3)).boxed().toList();
            sent = CompletableFuture.allOf(
                    elements.stream().map(_ -> call.peer(this::sendNext)).toArray(CompletableFuture<?>[]::new));
        }

        private boolean sendNext() {
            channel.send(next++);
            return next == elements.size() && channel.close();
        }

        Flow<Integer> flow() {
            return Flow.receiveAsFlow(channel);
        }

        void requireEachElementOnce(TimedCall call) {
            await(sent);
            List<Integer> left = channel.toList();
            List<Integer> found = Stream.concat(
                            collected.stream(),
                            Stream.concat(left.stream(), undelivered.stream()).sorted())
                    .toList();
            if (!found.equals(elements)) {
                call.fail("of the elements %s, %s were collected, %s left in the channel and %s undelivered"
                        .formatted(elements, collected, left, undelivered));
            }
        }
    }

    private TimedFlowOps() {}

    static void takeUntil(TimedCall call) throws Exception {
        takeUntil(call, SharedFixtures.NEVER);
    }

    static void timeout(TimedCall call) throws Exception {
        timeout(call, SharedFixtures.NEVER);
    }

    /** Either of the two, under a timeout that may cancel the collector first. */
    static void cancelled(TimedCall call) throws Exception {
        if (call.choices.oneIn(2)) {
            takeUntil(call, call.someTime());
        } else {
            timeout(call, call.someTime());
        }
    }

    private static void takeUntil(TimedCall call, Duration outerTimeout) throws Exception {
        var source = new Source(call);
        MutableStateFlow<Boolean> stop = MutableStateFlow.of(false);
        CompletableFuture<Boolean> stopper = call.peer(() -> stop.compareAndSet(false, true));
        Boolean stopped = call.run(outerTimeout, () -> {
            source.flow().takeUntil(stop.filter(isSet -> isSet)).collect(source.collected::add);
            return stop.value();
        });
        await(stopper);
        check(call, source, stopped == null || stopped);
    }

    private static void timeout(TimedCall call, Duration outerTimeout) throws Exception {
        var source = new Source(call);
        Duration limit = call.someTime();
        Boolean timedOut = call.run(outerTimeout, () -> {
            try {
                source.flow().timeout(limit).collect(source.collected::add);
                return false;
            } catch (TimedOutException expected) {
                return true;
            }
        });
        check(call, source, timedOut == null || timedOut);
    }

    private static void check(TimedCall call, Source source, boolean stopped) {
        source.requireEachElementOnce(call);
        if (stopped) {
            call.countAsTimedOut();
        } else {
            call.require(source.collected.equals(source.elements), "the flow completed before its last element");
        }
    }
}
