package dev.weft.channel;

import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.channel.Select.onJoin;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CompletableDeferred;
import dev.weft.Coroutines;
import dev.weft.Job;
import dev.weft.Start;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Proves by reachability that a channel which lives on keeps nothing of finished waits. */
@Tag("deep")
class ChannelMemoryTest extends ChannelFixture {
    private static final int SAMPLES = 500;

    /** Idle threads may each still refer to the last thing they ran. */
    private static final int STRAGGLERS = 20;

    private static void assertForgotten(Consumer<Object> use) {
        int stride = STRESS ? 1_000_000 / SAMPLES : 1;
        List<WeakReference<Object>> watched = new ArrayList<>();
        runBlocking(() -> {
            for (int i = 0; i < SAMPLES * stride; i++) {
                Object element = new Object();
                use.accept(element);
                if (i % stride == 0) {
                    watched.add(new WeakReference<>(element));
                }
            }
            try {
                System.gc();
            } finally {
                Reference.reachabilityFence(use);
            }
            assertThat(watched.stream()
                            .filter(reference -> !reference.refersTo(null))
                            .count())
                    .isLessThan(STRAGGLERS);
        });
    }

    @Test
    void forgetsCancelledSenders() {
        var channel = Channel.rendezvous();
        assertForgotten(element ->
                launch(Start.UNDISPATCHED, () -> channel.send(element)).cancelAndJoin());
    }

    @Test
    void forgetsReceivedElements() {
        var channel = Channel.buffered(SAMPLES);
        assertForgotten(element -> {
            channel.send(element);
            channel.receive();
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void forgetsClausesThatLost(boolean cancelled) {
        var idle = Channel.rendezvous();
        var never = CompletableDeferred.create();
        assertForgotten(element -> {
            var winner = Channel.rendezvous();
            Job selector = launch(
                    Start.UNDISPATCHED,
                    () -> select(
                            onSend(idle, element, () -> 0),
                            onReceive(idle, _ -> 0),
                            onJoin(never, () -> 0),
                            onTimeout(Duration.ofDays(1), () -> 0),
                            onReceive(winner, _ -> 0)));
            if (cancelled) {
                selector.cancel();
            } else {
                winner.send(1);
            }
            selector.join();
        });
    }

    @Test
    void cancelledWaitsForTheClosingLeaveNothingForItToDo() {
        var channel = Channel.rendezvous();
        runBlocking(() -> {
            long before = usedHeap();
            for (int i = 0; i < 50_000; i++) {
                Coroutines.coroutineScope(() -> launch(Start.UNDISPATCHED, () -> channel.awaitClose(() -> {}))
                        .cancel());
            }
            assertThat(usedHeap() - before).isLessThan(2_000_000);
        });
        assertThat(channel.close()).isTrue();
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
