package dev.weft.channel;

import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class DemandChannelTest {
    private final AtomicLong requested = new AtomicLong();
    private final List<Integer> undelivered = new ArrayList<>();
    private final Channel<Integer> channel = Channel.withDemand(requested::get, undelivered::add);

    @Test
    void sendWaitsForItsReceiverWhateverTheDemand() {
        runTest(() -> {
            requested.set(Long.MAX_VALUE);
            assertThat(channel.trySend(1)).isTrue();
            Job sender = launch(() -> channel.send(2));
            runCurrent();
            assertThat(channel.receive()).isEqualTo(1);
            runCurrent();
            assertThat(sender.isCompleted()).isFalse();
            assertThat(channel.receive()).isEqualTo(2);
        });
    }

    @Test
    void trySendDoesNotOvertakeAWaitingSender() {
        runTest(() -> {
            Job sender = launch(() -> channel.send(1));
            runCurrent();
            requested.set(1);
            assertThat(channel.trySend(2)).isFalse();
            sender.join();
            requested.set(2);
            assertThat(channel.trySend(3)).isTrue();
            channel.close();
            assertThat(channel.toList()).containsExactly(1, 3);
        });
    }

    @Test
    void everyElementCountsAgainstTheDemandAndNoneIsLost() {
        runTest(() -> {
            requested.set(3);
            launch(() -> channel.send(1));
            assertThat(channel.receive()).isEqualTo(1);
            launch(() -> channel.send(2));
            runCurrent();
            assertThat(channel.receive()).isEqualTo(2);
            assertThat(List.of(channel.trySend(3), channel.trySend(4))).containsExactly(true, false);
            channel.cancel();
            requested.set(9);
            assertThat(channel.trySend(5)).isFalse();
            assertThat(undelivered).containsExactly(3);
        });
    }
}
