package dev.weft.reactive;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.reactive.Reactive.asFlow;
import static dev.weft.reactive.Reactive.asPublisher;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Job;
import dev.weft.ThrowingConsumer;
import dev.weft.channel.Channel;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

@Timeout(30)
class ReactiveTest {
    private final List<String> trace = new ArrayList<>();
    private final CoroutineContext handler =
            CoroutineExceptionHandler.of((_, thrown) -> trace.add("handled " + thrown.getMessage()));
    private Subscription upstream;
    private Subscriber<? super Integer> downstream;

    private final Publisher<Integer> manual = subscriber -> {
        downstream = subscriber;
        subscriber.onSubscribe(new Subscription() {
            @Override
            public void request(long count) {
                trace.add("request " + count);
            }

            @Override
            public void cancel() {
                trace.add("cancel");
            }
        });
    };

    private void subscribe(Publisher<Integer> publisher) {
        publisher.subscribe(new Subscriber<>() {
            @Override
            public void onSubscribe(Subscription subscription) {
                upstream = subscription;
            }

            @Override
            public void onNext(Integer value) {
                trace.add("got " + value);
            }

            @Override
            public void onError(Throwable thrown) {
                trace.add(thrown.getClass().getSimpleName());
            }

            @Override
            public void onComplete() {
                trace.add("complete");
            }
        });
    }

    private void publish(ThrowingConsumer<SendChannel<Integer>, ?> body) {
        subscribe(Reactive.publish(handler, body));
    }

    /** Lets everything run, and checks what has happened since the last check. */
    private void expect(String... events) {
        runCurrent();
        assertThat(trace).containsExactly(events);
        trace.clear();
    }

    @Test
    void sendReturnsOnlyWithDemandAlsoInChildrenAndCompletionNeedsNone() {
        runTest(() -> {
            publish(out -> List.of(1, 2)
                    .forEach(value -> launch(() -> {
                        out.send(value);
                        trace.add("sent " + value);
                    })));
            expect();
            upstream.request(1);
            expect("got 1", "sent 1");
            upstream.request(1);
            expect("got 2", "sent 2", "complete");
        });
    }

    @Test
    void trySendSucceedsExactlyAsOftenAsThereIsDemand() {
        runTest(() -> {
            publish(out -> {
                out.send(0);
                trace.add("took " + IntStream.range(1, 9).filter(out::trySend).count());
                out.send(9);
                trace.add("sent");
            });
            upstream.request(4);
            runCurrent();
            assertThat(trace).containsOnlyOnce("took 3");
            trace.remove("took 3");
            expect("got 0", "got 1", "got 2", "got 3");
            upstream.request(1);
            expect("got 9", "sent", "complete");
        });
    }

    @Test
    void valuesOfTrySendArriveInOrderBeforeAFailure() {
        exploreSchedules(20, () -> {
            var seen = new ArrayList<Integer>();
            Publisher<Integer> publisher = Reactive.publish(out -> {
                IntStream.range(0, 100).forEach(out::trySend);
                throw new IOException("late");
            });
            assertThatThrownBy(() -> asFlow(publisher).buffer(100).collect(seen::add))
                    .hasRootCauseMessage("late");
            assertThat(seen).isEqualTo(IntStream.range(0, 100).boxed().toList());
        });
    }

    @Test
    void trySendFailsOnceTheSubscriberHasCancelled() {
        runTest(() -> {
            publish(out -> {
                upstream.cancel();
                trace.add("took " + out.trySend(1));
            });
            upstream.request(Long.MAX_VALUE);
            expect("took false");
        });
    }

    @Test
    void everyEndOfTheBodyIsSignalledWithoutDemand() {
        runTest(() -> {
            publish(_ -> {});
            expect("complete");
            publish(out -> out.close(new IOException()));
            expect("IOException");
            publish(_ -> launch(() -> {
                throw new IOException();
            }));
            expect("IOException");
            publish(_ -> currentJob().cancel());
            expect("CancellationException");
        });
    }

    @Test
    void failureNeverOvertakesAValueThatWasSent() {
        exploreSchedules(100, () -> {
            var seen = new ArrayList<Integer>();
            Publisher<Integer> publisher = Reactive.publish(out -> {
                out.send(1);
                out.send(2);
                throw new IOException("late");
            });
            assertThatThrownBy(() -> asFlow(publisher).collect(seen::add)).hasRootCauseMessage("late");
            assertThat(seen).containsExactly(1, 2);
        });
    }

    @Test
    void nullAndARequestBelowOneAreSignalledAndStopTheBody() {
        runTest(() -> {
            for (long demand : new long[] {1, 0, -1}) {
                publish(out -> {
                    try {
                        out.send(null);
                        awaitCancellation();
                    } finally {
                        trace.add("cleanup");
                    }
                });
                expect();
                upstream.request(demand);
                expect("cleanup", demand == 1 ? "NullPointerException" : "IllegalArgumentException");
            }
        });
    }

    @Test
    void failureOfTheBodyAfterCancellationGoesToTheHandler() {
        runTest(() -> {
            publish(out -> out.awaitClose(() -> {
                throw new IOException("cleanup");
            }));
            expect();
            upstream.cancel();
            expect("handled cleanup");
        });
    }

    @Test
    void causeOfTheClosingThatTheSubscriberDoesNotStayForGoesToTheHandler() {
        runTest(() -> {
            publish(out -> {
                out.close(new IOException("closed"));
                awaitCancellation();
            });
            expect();
            upstream.cancel();
            expect("handled closed");
        });
    }

    @Test
    void failureThatTheCollectorDoesNotStayForGoesToItsHandler() {
        runTest(() -> {
            Job job = launch(handler, () -> asFlow(manual).collect());
            expect("request 64");
            job.cancelAndJoin();
            downstream.onError(new IOException("after"));
            expect("cancel", "handled after");

            job = launch(handler, () -> asFlow(manual).collect());
            expect("request 64");
            downstream.onError(new IOException("just before"));
            job.cancel();
            expect("handled just before");
        });
    }

    @Test
    void publisherThatIgnoresDemandIsCancelledAndFailsTheFlow() {
        runTest(() -> {
            launch(() -> assertThatThrownBy(() -> Reactive.awaitLast(manual)).hasMessageContaining("rule 1.1"));
            expect("request 64");
            Flow.range(0, 65).collect(downstream::onNext);
            expect("cancel");
        });
    }

    @Test
    void channelHasOneSubscriberWhoseCancellationCancelsIt() {
        runTest(() -> {
            Channel<Integer> channel = Channel.rendezvous();
            Publisher<Integer> publisher = asPublisher(channel);
            subscribe(publisher);
            Subscription first = upstream;
            subscribe(publisher);
            upstream.request(1);
            expect("IllegalStateException");
            upstream.cancel();
            assertThat(channel.isClosedForSend()).isFalse();
            first.cancel();
            assertThat(channel.isClosedForSend()).isTrue();
        });
    }

    @Test
    void cancellingTheChannelCancelsItsSubscription() {
        runTest(() -> {
            ReceiveChannel<Integer> channel = Reactive.asChannel(manual, backgroundScope());
            expect("request 64");
            downstream.onNext(7);
            assertThat(channel.receive()).isEqualTo(7);
            channel.cancel();
            expect("cancel");
        });
    }

    @Test
    void awaitFirstRequestsOneValueAndThenCancels() {
        runTest(() -> {
            launch(() -> trace.add("first " + Reactive.awaitFirst(manual)));
            expect("request 1");
            downstream.onNext(7);
            expect("cancel", "first 7");
        });
    }

    @Test
    void awaitsPickTheirValueOfNoneOneAndMany() {
        Class<?> none = NoSuchElementException.class;
        Class<?> many = IllegalArgumentException.class;
        runTest(() -> {
            assertThat(outcomes(Reactive::awaitFirst)).containsExactly(none, 0, 0);
            assertThat(outcomes(Reactive::awaitFirstOrNull)).containsExactly(null, 0, 0);
            assertThat(outcomes(p -> Reactive.awaitFirstOrDefault(p, -1))).containsExactly(-1, 0, 0);
            assertThat(outcomes(Reactive::awaitLast)).containsExactly(none, 0, 199);
            assertThat(outcomes(p -> Reactive.awaitLastOrDefault(p, -1))).containsExactly(-1, 0, 199);
            assertThat(Reactive.awaitLastOrDefault(Reactive.asPublisher(Flow.<Integer>empty()), null))
                    .isNull();
            assertThat(outcomes(Reactive::awaitSingle)).containsExactly(none, 0, many);
            assertThat(outcomes(p -> Reactive.awaitSingleOrDefault(p, -1))).containsExactly(-1, 0, many);
        });
    }

    private static List<Object> outcomes(Function<Publisher<Integer>, Integer> await) {
        List<Object> outcomes = new ArrayList<>();
        for (int count : new int[] {0, 1, 200}) {
            try {
                outcomes.add(await.apply(asPublisher(Flow.range(0, count))));
            } catch (RuntimeException thrown) {
                outcomes.add(thrown.getClass());
            }
        }
        return outcomes;
    }
}
