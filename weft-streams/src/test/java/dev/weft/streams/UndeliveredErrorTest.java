package dev.weft.streams;

import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.weft.flow.MutableStateFlow;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow.Subscription;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An error that is on its way when the subscription ends is reported, unless it has arrived by another way. */
class UndeliveredErrorTest {
    private final CancellableManager manager = new CancellableManager();
    private final Subject<Integer> subject = Publishers.publishSubject();
    private final Queue<Runnable> queued = new ArrayDeque<>();
    private final RuntimeException failure = new IllegalStateException("failure");
    private final List<Throwable> reported = new CopyOnWriteArrayList<>();
    private final Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();

    @BeforeEach
    void watchUncaught() {
        Thread.setDefaultUncaughtExceptionHandler((_, thrown) -> reported.add(thrown));
    }

    @AfterEach
    void stopWatching() {
        Thread.setDefaultUncaughtExceptionHandler(before);
    }

    private void runQueued() {
        while (!queued.isEmpty()) {
            queued.remove().run();
        }
    }

    /** A publisher of another library, which sends this error when it is cancelled. */
    private static Publisher<Integer> failsWhenCancelled(Throwable error) {
        return subscriber -> subscriber.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {}

            @Override
            public void cancel() {
                subscriber.onError(error);
            }
        });
    }

    static Stream<Named<UnaryOperator<Publisher<Integer>>>> chains() {
        return Stream.of(
                named("plain", source -> source),
                named("map", source -> source.map(n -> n)),
                named("merge", source -> source.merge(Publishers.never())),
                named("shared", Publisher::shared));
    }

    @ParameterizedTest
    @MethodSource("chains")
    void errorAfterTheCancellation(UnaryOperator<Publisher<Integer>> chain) {
        chain.apply(failsWhenCancelled(failure)).subscribe(manager, _ -> {}, _ -> {});
        manager.cancel();
        assertThat(reported).containsExactly(failure);
    }

    @ParameterizedTest
    @MethodSource("chains")
    void answerToTheCancellationIsDropped(UnaryOperator<Publisher<Integer>> chain) {
        for (Throwable answer : List.of(
                new CancellationException(),
                new RuntimeException(new InterruptedException()),
                new SocketException("Socket closed"),
                new ClosedChannelException(),
                new IOException("Canceled"))) {
            chain.apply(failsWhenCancelled(answer)).subscribe(manager, _ -> {}).cancel();
        }
        assertThat(reported).isEmpty();
    }

    @Test
    void errorBehindValuesThatWereNotRequestedIsReportedWhenTheLastSubscriberLeaves() {
        Trace<Integer> one = Trace.of(subject, 0);
        Trace<Integer> other = Trace.of(subject, 0);
        subject.setValue(1);
        subject.fail(failure);
        one.subscription.cancel();
        assertThat(reported).isEmpty();
        other.subscription.cancel();
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void errorThatABadRequestReplaces() {
        Trace<Integer> trace = Trace.of(subject, 0);
        subject.setValue(1);
        subject.fail(failure);
        trace.subscription.request(0);
        assertThat(trace.error).isInstanceOf(IllegalArgumentException.class);
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void errorThatWaitsForAnExecutor() {
        Trace<Integer> trace = Trace.of(subject.observeOn(queued::add).first());
        subject.setValue(1);
        subject.fail(failure);
        runQueued();
        assertThat(trace).hasToString("1 |");
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void errorThatWaitsForADelay() {
        assertThatThrownBy(() -> runTest(() -> {
                    subject.delay(ofSeconds(1)).subscribe(manager, _ -> {}, _ -> {});
                    subject.setValue(1);
                    subject.fail(failure);
                    manager.cancel();
                }))
                .isSameAs(failure);
    }

    @Test
    void secondErrorOfTwoThatAreMerged() {
        Subject<Integer> other = Publishers.publishSubject();
        Trace<Integer> trace = Trace.of(other.merge(subject.observeOn(queued::add)));
        subject.fail(failure);
        other.fail(new IOException("other"));
        runQueued();
        assertThat(trace).hasToString("!other");
        assertThat(reported).containsExactly(failure);
    }

    @ParameterizedTest
    @MethodSource("chains")
    void errorThatArrivesByOneOfSeveralWaysIsNotReported(UnaryOperator<Publisher<Integer>> chain) {
        Publisher<Integer> source = chain.apply(subject);
        Trace<Integer> trace = Trace.of(
                source.observeOn(queued::add).merge(source).merge(source).observeOn(queued::add));
        runQueued();
        subject.fail(failure);
        runQueued();
        assertThat(trace).hasToString("!failure");
        assertThat(reported).isEmpty();
    }

    @Test
    void errorThatIsReplayedToSeveralIsNotReported() {
        subject.fail(failure);
        for (Publisher<Integer> source : List.of(subject, Promise.<Integer>reject(new IOException("failure")))) {
            Trace<Integer> trace = Trace.of(source.observeOn(queued::add).merge(source));
            runQueued();
            assertThat(trace).hasToString("!failure");
        }
        assertThat(reported).isEmpty();
    }

    @Test
    void errorOfASubjectDoesNotConcernASubscriberThatHadLeft() {
        subject.subscribe(manager, _ -> {}).cancel();
        subject.fail(failure);
        assertThat(reported).isEmpty();
    }

    @Test
    void bugThatAnotherLibrarySendsBackAsAnError() {
        try (var source = new SubmissionPublisher<Integer>(Runnable::run, 1)) {
            Publishers.from(source).subscribe(manager, _ -> {
                throw failure;
            });
            source.submit(1);
        }
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void errorOfWorkThatWasCancelled() {
        var work = new BaseExecutablePublisher<Integer>(Runnable::run) {
            @Override
            protected void internalRun(CancellableManager own) {
                own.add(() -> dispatchError(new IOException("Canceled")));
                own.add(() -> dispatchError(failure));
            }
        };
        work.execute();
        work.cancel();
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void errorOfAStateWhoseSubjectHasEnded() {
        assertThatThrownBy(() -> runTest(() -> {
                    MutableStateFlow<Integer> state = MutableStateFlow.of(1);
                    Publishers.behaviorSubjectOf(manager, state.mapState(n -> 1 / n))
                            .complete();
                    state.setValue(0);
                    runCurrent();
                }))
                .isInstanceOf(ArithmeticException.class);
    }

    @Test
    void failureOfAStageThatOutlivesItsPromiseIsReportedOnce() {
        var unstoppable = new CompletableFuture<Integer>() {
            @Override
            public boolean cancel(boolean interrupt) {
                return false;
            }
        };
        Promise.from(unstoppable).cancel();
        unstoppable.completeExceptionally(failure);
        assertThat(reported).containsExactly(failure);
    }
}
