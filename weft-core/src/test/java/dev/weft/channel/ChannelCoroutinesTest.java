package dev.weft.channel;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.supervisorScope;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.CancelledError;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Dispatchers;
import dev.weft.Start;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ChannelCoroutinesTest extends ChannelFixture {
    @EveryKind
    void producerClosesOnceItsChildrenHaveEnded(Kind kind) {
        runTest(() -> {
            var numbers = Channel.produce(new CoroutineName("maker"), open(kind), out -> {
                log.add(currentJob().name());
                launch(() -> {
                    delay(1000);
                    out.send(2);
                });
                out.send(1);
            });
            numbers.consumeEach(log::add);
        });
        assertThat(log).containsExactly("maker", 1, 2);
    }

    @EveryKind
    void producersFailureFailsTheScope(Kind kind) {
        runTest(() -> assertThatThrownBy(() -> coroutineScope(() -> drain(Channel.produce(open(kind), _ -> {
                    throw boom;
                }))))
                .isSameAs(boom));
    }

    @EveryKind
    void supervisedProducersFailureFollowsItsElements(Kind kind) {
        runTest(() -> supervisorScope(() -> {
            var numbers = Channel.produce(open(kind), out -> {
                out.send(1);
                throw boom;
            });
            runCurrent();
            assertThat(numbers.receive()).isEqualTo(1);
            assertThatThrownBy(numbers::receive).isSameAs(boom);
        }));
    }

    @Test
    void failureAfterTheProducerClosedIsNotLost() {
        runTest(() -> supervisorScope(() -> Channel.produce(loggingHandler(), open(Kind.ONE), out -> {
            out.close();
            throw boom;
        })));
        assertThat(log).containsExactly(boom);
    }

    @EveryKind
    void cancellingTheChannelCancelsItsProducer(Kind kind) {
        runTest(() -> {
            var numbers = Channel.produce(
                    open(kind),
                    out -> log.add(catchThrowable(() -> {
                        out.send(1);
                        awaitCancellation();
                    })));
            runCurrent();
            numbers.cancel();
        });
        assertThat(log).singleElement().isInstanceOf(CancelledError.class);
        assertThat(undelivered).containsExactly(1);
    }

    @EveryKind
    void producerOfAChannelThatWasCancelledBeforeNeverRuns(Kind kind) {
        var channel = open(kind);
        channel.cancel();
        runTest(() -> Channel.produce(channel, _ -> log.add("ran")));
        assertThat(log).isEmpty();
    }

    @EveryKind
    void cancellingTheProducerCancelsItsChannel(Kind kind) {
        runTest(() -> {
            var channel = filled(kind);
            started(() -> Channel.produce(channel, _ -> awaitCancellation())).cancelAndJoin();
            assertThatThrownBy(channel::receive).isInstanceOf(CancellationException.class);
        });
        assertThat(undelivered).isEqualTo(contents(kind));
    }

    @EveryKind
    void actorHandlesMessagesUntilClosed(Kind kind) {
        runTest(() -> {
            var actor = Channel.actor(open(kind), inbox -> log.addAll(drain(inbox)));
            for (int message : upTo(3)) {
                actor.send(message);
                runCurrent();
            }
            actor.close();
        });
        assertThat(log).containsExactly(0, 1, 2);
    }

    @Test
    void actorRunsInTheGivenContext() {
        runTest(() -> Channel.actor(
                new CoroutineName("clerk"),
                Channel.rendezvous(),
                _ -> log.add(currentJob().name())));
        assertThat(log).containsExactly("clerk");
    }

    @EveryKind
    void endedActorGivesUpItsMessagesAndRefusesMore(Kind kind) {
        runTest(() -> {
            var actor = Channel.actor(filled(kind), _ -> {});
            runCurrent();
            assertThat(undelivered).isEqualTo(contents(kind));
            assertThatThrownBy(() -> actor.send(-1))
                    .isInstanceOf(CancellationException.class)
                    .hasMessageContaining("actor");
        });
    }

    @EveryKind
    void actorsFailureFailsTheScopeOfItsSender(Kind kind) {
        runTest(() -> assertThatThrownBy(() -> coroutineScope(() -> {
                    var actor = Channel.actor(open(kind), _ -> {
                        throw boom;
                    });
                    for (int message : upTo(100)) {
                        actor.send(message);
                    }
                }))
                .isSameAs(boom)
                .hasNoSuppressedExceptions());
    }

    @EveryKind
    void lazyActorStartsAtItsFirstUse(Kind kind) {
        List<Consumer<SendChannel<Integer>>> uses = List.of(
                actor -> actor.send(1),
                actor -> actor.trySend(1),
                SendChannel::close,
                actor -> select(onSend(actor, 1, () -> 0)));
        for (var use : uses) {
            log.clear();
            runTest(() -> {
                var actor = Channel.actor(Start.LAZY, open(kind), inbox -> {
                    log.add("started");
                    drain(inbox);
                });
                runCurrent();
                assertThat(log).isEmpty();
                use.accept(actor);
                runCurrent();
                assertThat(log).containsExactly("started");
                actor.close();
            });
        }
    }

    @Test
    void unusedLazyActorDoesNotHoldUpItsScope() {
        var channel = open(Kind.ONE);
        runTest(() -> Channel.actor(Start.LAZY, channel, _ -> log.add("started")));
        assertThat(log).isEmpty();
        assertThat(channel.isClosedForSend()).isTrue();
    }

    @Test
    void tickerKeepsItsRateAndSkipsTicksThatNobodyTook() {
        runTest(() -> {
            var ticks = Channel.ticker(ofMillis(100));
            for (int pause : List.of(0, 30, 350, 0, 0)) {
                delay(pause);
                log.add(ticks.receive() + " at " + currentTime().toMillis());
            }
            ticks.cancel();
            assertThatThrownBy(ticks::receive).isInstanceOf(CancellationException.class);
        });
        assertThat(log).containsExactly("0 at 100", "1 at 200", "2 at 550", "5 at 600", "6 at 700");
    }

    @Test
    void tickerOutlivesTheScopeThatMadeIt() {
        runTest(() -> {
            ReceiveChannel<Long> ticks = coroutineScope(() -> Channel.ticker(Duration.ZERO, ofSeconds(1)));
            assertThat(List.of(ticks.receive(), ticks.receive())).containsExactly(0L, 1L);
            assertThat(currentTime()).isEqualTo(ofSeconds(1));
            ticks.cancel();
        });
    }

    @Test
    void badInputIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Channel.ticker(Duration.ZERO))
                .withMessageContaining("period");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Channel.ticker(ofSeconds(-1), ofSeconds(1)))
                .withMessageContaining("initialDelay");
        assertThatIllegalStateException()
                .isThrownBy(() -> Channel.produce(open(Kind.ONE), _ -> {}))
                .withMessageContaining("produce");
        assertThatIllegalStateException()
                .isThrownBy(() -> Channel.actor(open(Kind.ONE), _ -> {}))
                .withMessageContaining("actor");
    }

    @Test
    void aProducerThatFailsWhileItsChannelIsBeingCancelledIsReported() {
        var context = Dispatchers.UNCONFINED.plus(loggingHandler());
        var channel = Channel.<Integer>produce(CoroutineScope.global(), context, Channel.rendezvous(), out -> {
            try {
                out.send(1);
            } catch (CancelledError cancellation) {
                throw boom;
            }
        });
        channel.cancel();
        assertThat(log).containsExactly(boom);
    }
}
