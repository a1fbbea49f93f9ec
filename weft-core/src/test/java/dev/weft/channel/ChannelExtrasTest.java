package dev.weft.channel;

import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.delay;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CompletableDeferred;
import dev.weft.CoroutineName;
import dev.weft.CoroutineScope;
import dev.weft.Explored;
import dev.weft.flow.Flow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ChannelExtrasTest {
    @Test
    void anAttemptToSendTellsFullFromClosed() {
        var cause = new IllegalStateException();
        List<Integer> undelivered = new ArrayList<>();
        Channel<Integer> channel = Channel.buffered(1, Overflow.SUSPEND, undelivered::add);

        assertThat(channel.trySendCatching(1)).isEqualTo(new SendResult.Sent());
        assertThat(channel.trySendCatching(2)).isEqualTo(new SendResult.Full());
        channel.close(cause);
        assertThat(channel.trySendCatching(3)).isEqualTo(new SendResult.Closed(cause));
        assertThat(channel.receive()).isOne();
        assertThat(undelivered).isEmpty();
    }

    @Test
    void anActorInAGivenScopeNeedsNoCoroutineAroundItAndEndsWithThatScope() {
        SendChannel<CompletableDeferred<String>> actor;
        try (var scope = CoroutineScope.create()) {
            actor = Channel.actor(
                    scope,
                    new CoroutineName("clerk"),
                    Channel.rendezvous(),
                    inbox -> inbox.forEach(reply -> reply.complete(currentJob().name())));
            CompletableDeferred<String> reply = CompletableDeferred.create();
            actor.send(reply);
            assertThat(reply.await()).isEqualTo("clerk");
        }
        assertThat(actor.trySendCatching(CompletableDeferred.of("late")))
                .isInstanceOfSatisfying(
                        SendResult.Closed.class,
                        closed -> assertThat(closed.cause()).isInstanceOf(CancellationException.class));
    }

    @Test
    void aDeferredOfAValueIsComplete() {
        CompletableDeferred<String> deferred = CompletableDeferred.of("ready");

        assertThat(deferred.complete("other")).isFalse();
        assertThat(deferred.await()).isEqualTo("ready");
    }

    @Test
    void eachElementOfAnEmittedChannelIsCollectedOrUndelivered() {
        Explored.everyWay(5, somewhere -> {
            List<Integer> seen = new ArrayList<>();
            Channel<Integer> channel = Channel.unlimited(seen::add);
            List.of(1, 2, 3).forEach(channel::send);
            channel.close();
            somewhere.cancel(
                    () -> Flow.<Integer>flow(out -> out.emitAllFrom(channel)).collect(value -> {
                        seen.add(value);
                        delay(1);
                    }));
            assertThat(seen.isEmpty() ? channel.toList() : seen).containsExactly(1, 2, 3);
        });
    }
}
