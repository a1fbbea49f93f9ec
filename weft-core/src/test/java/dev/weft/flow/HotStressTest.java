package dev.weft.flow;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withTimeoutOrNull;
import static dev.weft.Coroutines.yieldNow;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Seeds;
import dev.weft.Start;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Races emitters, subscribers and cancellation: briefly by default, at length under {@code -Dweft.stress=true}. */
@Timeout(300)
class HotStressTest {
    private static final long NANOS = Boolean.getBoolean("weft.stress") ? 15_000_000_000L : 200_000_000L;
    private static final int VALUES = 200;
    private static final int END = -1;

    @RegisterExtension
    final Seeds seeds = new Seeds();

    private static void repeat(Runnable round) {
        long start = System.nanoTime();
        do {
            round.run();
        } while (System.nanoTime() - start < NANOS);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 8})
    void subscriberGetsExactlyTheValuesWhoseEmitReturned(int buffer) {
        repeat(() -> runBlocking(Dispatchers.DEFAULT, () -> {
            var random = seeds.nextRound();
            var flow = MutableSharedFlow.<Integer>create(0, buffer);
            List<Integer> sent = new ArrayList<>();
            List<Integer> received = new ArrayList<>();
            Job subscriber = launch(
                    Start.UNDISPATCHED,
                    () -> flow.takeWhile(value -> value != END).collect(received::add));
            for (int i = 0; i < VALUES; i++) {
                int value = i;
                withTimeoutOrNull(ofNanos(random.nextInt(1, 30_000)), () -> {
                    flow.emit(value);
                    return sent.add(value);
                });
            }
            flow.emit(END);
            subscriber.join();
            assertThat(received).isEqualTo(sent);
        }));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void steadySubscribersAgreeWhileOthersComeAndGo(int replay) {
        repeat(() -> {
            var flow = MutableSharedFlow.<Integer>create(replay);
            List<Integer> one = new ArrayList<>();
            List<Integer> other = new ArrayList<>();
            runBlocking(Dispatchers.DEFAULT, () -> {
                launch(Start.UNDISPATCHED, () -> flow.take(2 * VALUES).collect(one::add));
                launch(Start.UNDISPATCHED, () -> flow.take(2 * VALUES).collect(other::add));
                Job visitor = launch(() -> {
                    while (true) {
                        flow.take(2).collect();
                        yieldNow();
                    }
                });
                var plain = CompletableFuture.runAsync(
                        () -> Flow.range(0, VALUES).collect(flow::emit),
                        task -> Thread.ofPlatform().start(task));
                Flow.range(VALUES, 2 * VALUES).collect(flow::emit);
                await(plain);
                visitor.cancel();
            });
            assertThat(one).isEqualTo(other).doesNotHaveDuplicates();
            assertThat(one).filteredOn(value -> value < VALUES).hasSize(VALUES).isSorted();
            assertThat(flow.subscriptionCount().value()).isZero();
        });
    }

    @Test
    void noUpdateIsLostAndCombinedStatesAreNeverTorn() {
        repeat(() -> runBlocking(Dispatchers.DEFAULT, () -> {
            var leader = MutableStateFlow.of(0);
            var follower = MutableStateFlow.of(0);
            StateFlow<Integer> checked = leader.combineState(follower, (ahead, behind) -> {
                assertThat(ahead).isGreaterThanOrEqualTo(behind);
                return behind;
            });
            for (StateFlow<Integer> state : List.of(leader, checked, checked)) {
                launch(() -> assertThat(
                                state.takeWhile(value -> value < 2 * VALUES).toList())
                        .isSorted()
                        .doesNotHaveDuplicates());
            }
            for (int writer = 0; writer < 2; writer++) {
                launch(() -> Flow.range(0, VALUES).collect(_ -> {
                    leader.update(value -> value + 1);
                    follower.update(value -> value + 1);
                    yieldNow();
                }));
            }
        }));
    }
}
