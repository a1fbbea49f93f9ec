package dev.weft.channel;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.channel.Select.onJoin;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weft.CancelledError;
import dev.weft.CoroutineDump;
import dev.weft.Job;
import java.io.IOException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelTest extends ChannelFixture {
    @EveryKind
    void holdsItsCapacityInOrder(Kind kind) {
        var channel = filled(kind);
        channel.close();
        assertThat(channel.isClosedForSend()).isTrue();
        assertThat(channel.isClosedForReceive()).isEqualTo(kind == Kind.RENDEZVOUS);
        assertThat(drain(channel)).isEqualTo(contents(kind));
        assertThat(channel.isClosedForReceive()).isTrue();
        assertThat(undelivered).isEmpty();
    }

    @EveryKind
    void trySendToAFullChannelFailsOnlyWhereSendWouldWait(Kind kind) {
        assertThat(filled(kind).trySend(-1)).isEqualTo(!kind.sendersWait());
        assertThat(undelivered).hasSize(kind.drops() ? 1 : 0);
    }

    @EveryKind
    void servesReceiversInOrderOfArrivalAndSkipsCancelledOnes(Kind kind) {
        runTest(() -> {
            var channel = open(kind);
            List<Job> receivers = upTo(4).stream()
                    .map(id -> started(() -> log.add(id + " got " + channel.receive())))
                    .toList();
            receivers.get(1).cancel();
            channel.send(7);
            assertThat(channel.trySend(null)).isTrue();
            channel.send(9);
        });
        assertThat(log).containsExactly("0 got 7", "2 got null", "3 got 9");
        assertThat(undelivered).isEmpty();
    }

    @BoundedKinds
    void servesSendersInOrderOfArrivalEvenAfterClosing(Kind kind) {
        runTest(() -> {
            var channel = filled(kind);
            started(() -> channel.send(kind.capacity));
            Job cancelled = started(() -> channel.send(-1));
            started(() -> channel.send(kind.capacity + 1));
            cancelled.cancel();
            channel.close();
            assertThat(channel.isClosedForReceive()).isFalse();
            assertThat(drain(channel)).isEqualTo(upTo(kind.capacity + 2));
        });
        assertThat(undelivered).containsExactly(-1);
    }

    @BoundedKinds
    void sendThatWasTakenReturnsThoughCancelledSince(Kind kind) {
        runTest(() -> {
            var channel = filled(kind);
            Job sender = started(() -> {
                channel.send(kind.capacity);
                log.add("sent");
            });
            assertThat(channel.tryReceive()).isEqualTo(new ChannelResult.Value<>(0));
            sender.cancel();
        });
        assertThat(log).containsExactly("sent");
        assertThat(undelivered).isEmpty();
    }

    @EveryKind
    void receiveThatTookAnElementReturnsItThoughCancelledSince(Kind kind) {
        runTest(() -> {
            var channel = open(kind);
            Job receiver = started(() -> log.add(channel.receiveCatching()));
            channel.send(1);
            receiver.cancel();
        });
        assertThat(log).containsExactly(new ChannelResult.Value<>(1));
    }

    @EveryKind
    void cancelledCoroutineNeitherSendsNorReceives(Kind kind) {
        var channel = filled(kind);
        runTest(() -> launch(() -> {
            currentJob().cancel();
            log.add(catchThrowable(channel::receive));
            log.add(catchThrowable(channel::receiveCatching));
            log.add(catchThrowable(() -> channel.send(-1)));
            log.add(catchThrowable(() -> select(onReceive(channel, element -> element))));
        }));
        channel.close();
        assertThat(log).hasSize(4).hasOnlyElementsOfType(CancelledError.class);
        assertThat(drain(channel)).isEqualTo(contents(kind));
        assertThat(undelivered).containsExactly(-1);
    }

    @ParameterizedTest
    @CsvSource({"DROP_OLDEST, 1, '[2, 3]'", "DROP_LATEST, 3, '[1, 2]'"})
    void overflowReportsTheDroppedElementOnce(Kind kind, int dropped, String kept) {
        var channel = open(kind);
        List.of(1, 2, 3).forEach(channel::send);
        channel.close();
        assertThat(drain(channel)).hasToString(kept);
        assertThat(undelivered).containsExactly(dropped);
    }

    @Test
    void conflatedAndDroppingWithNoCapacityKeepTheLatest() {
        for (var channel : List.of(Channel.<Integer>conflated(), Channel.<Integer>buffered(0, Overflow.DROP_OLDEST))) {
            upTo(4).forEach(channel::send);
            assertThat(channel.receive()).isEqualTo(3);
            assertEmpty(channel);
        }
    }

    @EveryKind
    void closedChannelRefusesClearly(Kind kind) {
        var channel = open(kind);
        assertThat(channel.close()).isTrue();
        assertThat(channel.close(boom)).isFalse();
        assertThat(channel.trySend(1)).isFalse();
        assertThatThrownBy(() -> channel.send(2))
                .isInstanceOf(ClosedChannelException.class)
                .hasMessageContaining("nothing more can be sent");
        assertThatThrownBy(channel::receive)
                .isInstanceOf(ClosedChannelException.class)
                .hasMessageContaining("drained");
        assertThatThrownBy(channel.iterator()::next).isInstanceOf(NoSuchElementException.class);
        assertThat(channel.tryReceive())
                .isEqualTo(channel.receiveCatching())
                .isEqualTo(new ChannelResult.Closed<>(null));
        assertThat(undelivered).containsExactly(2);
    }

    @EveryKind
    void causeReachesSendersAtOnceAndReceiversAfterTheElements(Kind kind) {
        var channel = filled(kind);
        channel.close(boom);
        assertThatThrownBy(() -> channel.send(-1)).isSameAs(boom);
        assertThatThrownBy(() -> channel.forEach(log::add)).isSameAs(boom);
        assertThat(log).isEqualTo(contents(kind));
        assertThat(channel.receiveCatching()).isEqualTo(new ChannelResult.Closed<>(boom));
    }

    @EveryKind
    void closingWakesEveryReceiverAndWrapsACheckedCause(Kind kind) {
        var cause = new IOException("disk");
        runTest(() -> {
            var channel = open(kind);
            upTo(3).forEach(_ -> started(() -> log.add(catchThrowableOfType(CompletionException.class, channel::receive)
                    .getCause())));
            channel.close(cause);
        });
        assertThat(log).containsExactly(cause, cause, cause);
    }

    @EveryKind
    void cancellingReportsAllItHeldOnce(Kind kind) {
        var channel = filled(kind);
        channel.cancel();
        channel.cancel();
        assertThat(undelivered).isEqualTo(contents(kind));
        assertThat(channel.isClosedForReceive()).isTrue();
        assertThatThrownBy(channel::receive).isInstanceOf(CancellationException.class);
    }

    @BoundedKinds
    void cancellingFailsWaitingSenders(Kind kind) {
        runTest(() -> {
            var channel = filled(kind);
            started(() -> log.add(catchThrowable(() -> channel.send(kind.capacity))));
            channel.cancel();
        });
        assertThat(log).singleElement().isInstanceOf(CancellationException.class);
        assertThat(undelivered).isEqualTo(upTo(kind.capacity + 1));
    }

    @EveryKind
    void closeHandlersRunOnceEachEvenIfOneThrows(Kind kind) {
        var cause = new IOException("disk");
        var channel = open(kind);
        channel.invokeOnClose(_ -> {
            throw boom;
        });
        channel.invokeOnClose(log::add);
        runTest(() -> launch(loggingHandler(), () -> channel.close(cause)));
        channel.cancel();
        channel.invokeOnClose(late -> log.add("late " + late.getMessage()));
        assertThat(log).containsExactly(boom, cause, "late disk");
    }

    @Test
    void throwingCallbackStillSeesEveryElement() {
        Channel<Integer> channel = Channel.unlimited(element -> {
            log.add(element);
            throw boom;
        });
        upTo(2).forEach(channel::send);
        runTest(() -> launch(loggingHandler(), channel::cancel));
        assertThat(log).containsExactly(0, boom, 1, boom);
    }

    @Test
    void askingHasNextTwiceTakesOneElement() {
        var channel = filled(Kind.TWO);
        var elements = channel.iterator();
        assertThat(List.of(elements.hasNext(), elements.hasNext())).containsOnly(true);
        assertThat(List.of(channel.receive(), elements.next())).containsExactly(1, 0);
    }

    @Test
    void consumeEachCancelsTheChannelIfItEndsEarly() {
        var channel = filled(Kind.TWO);
        assertThatThrownBy(() -> channel.consumeEach(_ -> {
                    throw boom;
                }))
                .isSameAs(boom);
        assertThat(undelivered).containsExactly(1);
    }

    @Test
    void badArgumentsAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Channel.buffered(-1))
                .withMessageContainingAll("capacity", "-1");
        assertThatThrownBy(() -> Channel.buffered(1, null)).hasMessageContaining("overflow");
        assertThatThrownBy(() -> Channel.rendezvous(null)).hasMessageContaining("onUndelivered");
        assertThatThrownBy(() -> open(Kind.ONE).invokeOnClose(null)).hasMessageContaining("handler");
    }

    @Test
    void dumpSaysWhatEachWaitsFor() {
        runTest(() -> {
            var empty = open(Kind.RENDEZVOUS);
            var full = filled(Kind.TWO);
            Job receiver = started(empty::receive);
            Job sender = started(() -> full.send(9));
            Job selector = started(
                    () -> select(onReceive(empty, _ -> 0), onJoin(sender, () -> 1), onTimeout(ofSeconds(5), () -> 2)));
            assertThat(CoroutineDump.of(receiver).toString())
                    .contains("waiting for an element of " + empty, "rendezvous");
            assertThat(CoroutineDump.of(sender).toString()).contains("waiting for room in " + full, "capacity 2");
            assertThat(CoroutineDump.of(selector).toString())
                    .contains("a select: an element of " + empty, "to complete", "a timeout of 5");
            List.of(selector, sender, receiver).forEach(Job::cancel);
        });
    }
}
