package dev.weft.linearizability;

import static dev.weft.channel.Select.onAwait;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;
import static dev.weft.linearizability.Checks.explore;
import static dev.weft.linearizability.Checks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.weft.CompletableDeferred;
import dev.weft.CompletableJob;
import dev.weft.Job;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every wait here has a peer that ends it, so a lost wake-up is a hang. JUnit's assertions add few steps to explore. */
class WaitingTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void receiverGetsEveryElementInOrderAndThenTheEnd(int capacity) {
        explore(() -> {
            Channel<Integer> channel = Channel.buffered(capacity);
            together(
                    () -> {
                        channel.send(1);
                        channel.send(2);
                        channel.close();
                    },
                    () -> {
                        assertEquals(1, channel.receive());
                        assertEquals(2, channel.receive());
                        assertTrue(channel.receiveCatching() instanceof ChannelResult.Closed);
                    });
        });
    }

    @Test
    void selectTakesOneElementAtATimeFromTwoSenders() {
        explore(() -> {
            Channel<Integer> left = Channel.rendezvous();
            Channel<Integer> right = Channel.rendezvous();
            together(
                    () -> assertEquals(3, either(left, right) + either(left, right)),
                    () -> left.send(1),
                    () -> right.send(2));
        });
    }

    @Test
    void twoSelectsAgreeOnOneClause() {
        explore(() -> {
            Channel<Integer> left = Channel.rendezvous();
            Channel<Integer> right = Channel.rendezvous();
            var sent = new AtomicInteger();
            var received = new AtomicInteger();
            together(
                    () -> sent.set(select(onSend(right, 2, () -> 2), onSend(left, 1, () -> 1))),
                    () -> received.set(either(left, right)));
            assertEquals(sent.get(), received.get());
        });
    }

    @Test
    void selectWonByAJobLeavesTheElementInTheChannel() {
        explore(() -> {
            Channel<Integer> channel = Channel.buffered(1);
            CompletableDeferred<Integer> job = CompletableDeferred.create();
            var chosen = new AtomicInteger();
            together(
                    () -> chosen.set(select(onReceive(channel, value -> value), onAwait(job, value -> value))),
                    () -> channel.send(1),
                    () -> job.complete(2));
            assertEquals(chosen.get() == 2, channel.tryReceive() instanceof ChannelResult.Value);
        });
    }

    @Test
    void awaiterAndHandlerBothLearnOfCompletion() {
        explore(() -> {
            CompletableDeferred<Integer> job = CompletableDeferred.create();
            var calls = new AtomicInteger();
            together(
                    () -> {
                        job.invokeOnCompletion(_ -> calls.incrementAndGet());
                        assertEquals(1, job.await());
                    },
                    () -> job.complete(1));
            assertEquals(1, calls.get());
        });
    }

    @Test
    void parentFailsExactlyIfItsChildDid() {
        explore(() -> {
            CompletableJob parent = CompletableJob.create();
            CompletableJob child = CompletableJob.create(parent);
            var failure = new IllegalStateException();
            together(
                    () -> {
                        parent.cancelAndJoin();
                        assertTrue(child.isCompleted());
                        assertEquals(child.state(), parent.state());
                    },
                    () -> child.completeExceptionally(failure));
        });
    }

    @Test
    void childAddedDuringCancellationIsCancelled() {
        explore(() -> {
            Job parent = CompletableJob.create();
            together(parent::cancelAndJoin, () -> {
                Job child = CompletableJob.create(parent);
                child.join();
                assertEquals(Job.State.CANCELLED, child.state());
            });
        });
    }

    private static int either(Channel<Integer> left, Channel<Integer> right) {
        return select(onReceive(left, value -> value), onReceive(right, value -> value));
    }
}
