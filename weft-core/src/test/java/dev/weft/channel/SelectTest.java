package dev.weft.channel;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launch;
import static dev.weft.channel.Select.onAwait;
import static dev.weft.channel.Select.onDefault;
import static dev.weft.channel.Select.onJoin;
import static dev.weft.channel.Select.onReceive;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.onTimeout;
import static dev.weft.channel.Select.select;
import static dev.weft.channel.Select.selectUnbiased;
import static dev.weft.test.TestCoroutines.advanceUntilIdle;
import static dev.weft.test.TestCoroutines.currentTime;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weft.Action;
import dev.weft.CompletableDeferred;
import dev.weft.Job;
import dev.weft.Start;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class SelectTest extends ChannelFixture {
    @EveryKind
    void firstReadyClauseWinsAndTheOthersHaveNoEffect(Kind kind) {
        runTest(() -> {
            var first = open(kind);
            var second = open(kind);
            started(() -> second.send(2));
            started(() -> first.send(1));
            List<Clause<Integer>> clauses =
                    List.of(onDefault(() -> -1), onReceive(first, n -> n), onReceive(second, n -> n));
            upTo(3).forEach(_ -> log.add(select(clauses)));
        });
        assertThat(log).containsExactly(1, 2, -1);
    }

    @EveryKind
    void waitingSelectTakesOneElementThoughCancelledSince(Kind kind) {
        runTest(() -> {
            var first = open(kind);
            var second = open(kind);
            Job selector = started(() -> select(onReceive(first, log::add), onReceive(second, log::add)));
            started(() -> log.add(first.receive()));
            second.send(2);
            first.send(1);
            selector.cancel();
        });
        assertThat(log).containsExactly(2, 1);
    }

    @BoundedKinds
    void onlyTheChosenSendTakesEffect(Kind kind) {
        runTest(() -> {
            var first = filled(kind);
            var second = filled(kind);
            started(() -> select(
                    onSend(first, -1, () -> log.add("first")), onSend(second, kind.capacity, () -> log.add("second"))));
            started(() -> select(onSend(first, -2, () -> log.add("cancelled")))).cancel();
            first.close();
            second.close();
            assertThat(drain(second)).isEqualTo(upTo(kind.capacity + 1));
            assertThat(drain(first)).isEqualTo(contents(kind));
        });
        assertThat(log).containsExactly("second");
        assertThat(undelivered).isEmpty();
    }

    @Test
    void sendClauseReportsWhatOverflowDrops() {
        assertThat(Select.<String>select(onSend(filled(Kind.CONFLATED), 1, () -> "sent")))
                .isEqualTo("sent");
        assertThat(undelivered).containsExactly(0);
    }

    @Test
    void neverPairsWithItself() {
        runTest(() -> {
            var channel = open(Kind.RENDEZVOUS);
            Action<RuntimeException> both = () -> log.add(select(
                    onSend(channel, 1, () -> "sent"),
                    onReceive(channel, n -> "got " + n),
                    onTimeout(ofSeconds(1), () -> "alone")));
            both.run();
            assertEmpty(channel);
            assertThat(channel.trySend(2)).isFalse();
            started(both);
            both.run();
        });
        assertThat(log).containsExactly("alone", "sent", "got 1");
    }

    @EveryKind
    void closingEndsAWaitingSelect(Kind kind) {
        runTest(() -> {
            var channel = open(kind);
            started(() -> select(onReceiveCatching(channel, log::add)));
            started(() -> log.add(catchThrowable(() -> select(onReceive(channel, log::add)))));
            channel.close(boom);
            assertThatThrownBy(() -> select(onSend(channel, 1, () -> 0), onDefault(() -> 1)))
                    .isSameAs(boom);
        });
        assertThat(log).containsExactly(new ChannelResult.Closed<>(boom), boom);
        assertThat(undelivered).containsExactly(1);
    }

    @Test
    void shortestTimeoutWinsAndZeroIsReadyAtOnce() {
        runTest(() -> {
            log.add(select(
                    onTimeout(ofSeconds(2), () -> "long"),
                    onTimeout(ofSeconds(1), () -> "short"),
                    onTimeout(ofSeconds(1), () -> "tie")));
            log.add(select(onDefault(() -> "default"), onTimeout(ofSeconds(-1), () -> "at once")));
            advanceUntilIdle();
            assertThat(currentTime()).isEqualTo(ofSeconds(1));
        });
        assertThat(log).containsExactly("short", "at once");
    }

    @Test
    void jobClausesStartLazyJobsAndLeaveTheLosersRunning() {
        runTest(() -> {
            Job slow = launch(Start.LAZY, () -> delay(2000));
            var quick = async(Start.LAZY, () -> {
                delay(1000);
                return 7;
            });
            select(onJoin(slow, () -> log.add("slow")), onAwait(quick, log::add));
            assertThat(slow.isActive()).isTrue();
        });
        assertThat(log).containsExactly(7);
    }

    @Test
    void awaitThrowsAFailureThatJoinIgnores() {
        runTest(() -> {
            var failed = CompletableDeferred.<Integer>create();
            failed.completeExceptionally(boom);
            assertThatThrownBy(() -> select(onAwait(failed, n -> n))).isSameAs(boom);
            assertThat(Select.<String>select(onJoin(failed, () -> "ended"))).isEqualTo("ended");
        });
    }

    @Test
    void unbiasedChoiceIsEvenAndRepeatsInATest() {
        List<List<Integer>> runs = new ArrayList<>();
        List<Clause<Integer>> clauses =
                List.of(onTimeout(Duration.ZERO, () -> 0), onTimeout(Duration.ZERO, () -> 1), onDefault(() -> 2));
        upTo(2).forEach(_ -> runTest(() -> runs.add(upTo(1000).stream()
                .map(_ -> Select.<Integer>selectUnbiased(clauses))
                .toList())));
        assertThat(runs.getFirst()).isEqualTo(runs.getLast()).containsOnly(0, 1);
        assertThat(Collections.frequency(runs.getFirst(), 0)).isBetween(400, 600);
    }

    @Test
    void handlerRunsInTheCallerAndItsCheckedExceptionIsWrapped() {
        var cause = new IOException("disk");
        Thread caller = Thread.currentThread();
        assertThatThrownBy(() -> select(onTimeout(ofMillis(1), () -> {
                    log.add(Thread.currentThread());
                    throw cause;
                })))
                .isInstanceOf(CompletionException.class)
                .hasCause(cause);
        assertThat(log).containsExactly(caller);
    }

    @Test
    void badClausesAreRefusedBeforeAnyTakesEffect() {
        var channel = filled(Kind.ONE);
        Clause<Integer> ready = onReceive(channel, n -> n);
        assertThatIllegalArgumentException().isThrownBy(() -> select()).withMessageContaining("at least one clause");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> selectUnbiased(List.<Clause<Integer>>of()))
                .withMessageContaining("at least one clause");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> select(ready, onDefault(() -> 1), onDefault(() -> 2)))
                .withMessageContaining("onDefault");
        assertThatThrownBy(() -> select(ready, null)).hasMessageContaining("clauses");
        assertThat(channel.receive()).isZero();
    }

    @BoundedKinds
    void selectThatIsCancelledAlongWithItsChannelKeepsItsElement(Kind kind) {
        runTest(() -> {
            var channel = filled(kind);
            Job selector = started(() -> select(onSend(channel, -1, () -> 0)));
            channel.cancel();
            selector.cancel();
        });
        assertThat(undelivered).isEqualTo(contents(kind));
    }
}
