package dev.weft.flow;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.runBlocking;
import static dev.weft.Coroutines.withContext;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Deferred;
import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.Seeds;
import dev.weft.Start;
import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import dev.weft.channel.ReceiveChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What operators that stop their upstream, or read a second flow, do in the very instant of the event. */
class StopSignalTest extends ColdFlowFixture {
    private final MutableStateFlow<Boolean> stop = MutableStateFlow.of(false);

    @RegisterExtension
    final Seeds seeds = new Seeds();

    static Stream<Dispatcher> dispatchers() {
        return Stream.of(Dispatchers.DEFAULT, Dispatchers.serial("serial"));
    }

    private static void raceJobAndSignal(boolean jobFirst, Runnable pause) {
        var stop = MutableStateFlow.of(false);
        Channel<String> jobs = Channel.unlimited();
        Deferred<List<String>> collected = async(
                () -> Flow.receiveAsFlow(jobs).takeUntil(stop.filter(it -> it)).toList());
        pause.run();
        if (jobFirst) {
            jobs.trySend("job");
        }
        stop.setValue(true);
        if (!jobFirst) {
            jobs.trySend("job");
        }
        List<String> all = new ArrayList<>(collected.await());
        jobs.close();
        all.addAll(jobs.toList());
        assertThat(all).containsExactly("job");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void jobThatIsSentWithTheSignalIsCollectedOrLeftInTheChannel(boolean jobFirst) {
        exploreSchedules(100, () -> raceJobAndSignal(jobFirst, () -> delay(1)));
        for (int round = 0; round < 1000; round++) {
            Duration pause = ofNanos(seeds.nextRound().nextLong(100_000));
            coroutineScope(() -> raceJobAndSignal(jobFirst, () -> delay(pause)));
        }
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void collectorThatGivesTheSignalGetsNoMoreValues(Dispatcher dispatcher) {
        for (int round = 0; round < 200; round++) {
            stop.setValue(false);
            Flow<Boolean> signal = round % 2 == 0
                    ? stop
                    : stop.combine(Flow.of(true), Boolean::logicalAnd).buffer();
            List<Integer> values = withContext(
                    dispatcher,
                    () -> Flow.range(0, 1000)
                            .takeUntil(signal.filter(it -> it))
                            .onEach(value -> stop.setValue(value >= 2))
                            .toList());
            assertThat(values).containsExactly(0, 1, 2);
        }
    }

    @Test
    void signalThatIsThereAlreadyStartsNoSource() {
        stop.setValue(true);
        Flow<Object> sources = Flow.merge(List.of(
                Flow.flow(_ -> log("body")),
                Flow.channelFlow(_ -> log("channel")),
                Flow.empty().onStart(_ -> log("start")),
                Flow.fromPublisher(_ -> log("subscribed"))));
        exploreSchedules(50, () -> {
            trace.clear();
            sources.onCompletion((_, _) -> log("cleanup"))
                    .takeUntil(stop.buffer())
                    .collect();
            assertTrace("cleanup");
        });
    }

    @Test
    void halfAValueThatTheSignalCutShortIsNotPassedOn() {
        Flow<String> download = Flow.of("page").map(_ -> {
            stop.setValue(true);
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            }
            return "half";
        });
        assertThat(download.takeUntil(stop.filter(it -> it)).toList()).isEmpty();
        assertThatThrownBy(() -> download.timeout(ofMillis(20)).collect(this::log))
                .isInstanceOf(TimedOutException.class);
        assertTrace();
    }

    @ParameterizedTest
    @MethodSource("dispatchers")
    void eventMeetsTheStateThatWasSetBeforeIt(Dispatcher dispatcher) {
        var text = MutableStateFlow.of(0);
        for (Flow<Integer> other : List.of(text, text.map(it -> it), text.buffer())) {
            withContext(dispatcher, () -> {
                Channel<Integer> clicks = Channel.unlimited();
                ReceiveChannel<Boolean> matches = Flow.receiveAsFlow(clicks)
                        .withLatestFrom(other, Integer::equals)
                        .produceIn(currentScope());
                for (int click = 0; click < 200; click++) {
                    text.setValue(click);
                    clicks.send(click);
                    assertThat(matches.receive()).isTrue();
                }
                clicks.close();
            });
        }
    }

    @Test
    void timeoutEndsASourceThatBlocksOnItsCollectorsTurn() {
        Flow<Integer> source = Flow.flow(out -> {
            out.emit(1);
            new CountDownLatch(1).await();
        });
        for (Flow<Integer> flow : List.of(source, source.buffer(4), source.merge(Flow.empty()))) {
            for (int pause : new int[] {0, 1}) {
                trace.clear();
                assertThatThrownBy(() ->
                                runBlocking(() -> flow.timeout(ofMillis(250)).collect(value -> {
                                    delay(pause);
                                    log(value);
                                })))
                        .isInstanceOf(TimedOutException.class);
                assertTrace("1");
            }
        }
    }

    @Test
    void timeoutLosesNoElementOfAChannel() {
        exploreSchedules(200, () -> {
            trace.clear();
            Channel<String> jobs = Channel.unlimited();
            Job sender = launch(() -> {
                delay(10);
                jobs.send("job");
            });
            assertThatThrownBy(
                            () -> Flow.receiveAsFlow(jobs).timeout(ofMillis(10)).collect(this::log))
                    .isInstanceOf(TimedOutException.class);
            sender.join();
            jobs.close();
            jobs.forEach(this::log);
            assertTrace("job");
        });
    }

    @Test
    void channelThatAFlowEmitsIsClosedEvenIfItsProducerNeverHadATurn() {
        Channel<Integer> channel = Channel.unlimited();
        Flow<Integer> flow = Flow.<Integer>flow(
                out -> out.emitAll(Flow.consumeAsFlow(channel).map(it -> it)));
        runTest(() -> launch(Start.UNDISPATCHED, () -> flow.buffer().collect()).cancelAndJoin());
        assertThat(channel.isClosedForSend()).isTrue();
    }
}
