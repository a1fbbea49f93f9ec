package dev.weft.channel;

import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Start;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ChannelContentsTest {
    @Test
    void aChannelIsEmptyWhileAReceiveWouldWait() {
        runTest(() -> {
            for (Channel<Integer> channel : List.of(Channel.<Integer>rendezvous(), Channel.<Integer>buffered(1))) {
                assertThat(channel.isEmpty()).isTrue();
                launch(Start.UNDISPATCHED, () -> channel.send(1));
                assertThat(channel.isEmpty()).isFalse();
                channel.receive();
                assertThat(channel.isEmpty()).isTrue();
                channel.close();
                assertThat(channel.isEmpty()).isFalse();
            }
        });
    }

    @Test
    void toListReceivesUntilTheEndAndThrowsItsCause() {
        runTest(() -> {
            ReceiveChannel<Integer> numbers = Channel.produce(Channel.rendezvous(), out -> {
                out.send(1);
                delay(5);
                out.send(null);
            });
            assertThat(numbers.toList()).containsExactly(1, null);
            Channel<Integer> failed = Channel.unlimited();
            failed.close(new IllegalStateException("cause"));
            assertThatThrownBy(failed::toList).hasMessage("cause");
        });
    }

    @Test
    void aCancelledToListCancelsTheChannel() {
        runTest(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            assertThat(withTimeoutOrNull(ofMillis(5), channel::toList)).isNull();
            assertThat(channel.isClosedForSend()).isTrue();
        });
    }
}
