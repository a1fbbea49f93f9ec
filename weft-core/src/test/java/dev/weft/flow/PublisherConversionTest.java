package dev.weft.flow;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.Coroutines;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.channel.Overflow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow.Publisher;
import java.util.concurrent.Flow.Subscriber;
import java.util.concurrent.Flow.Subscription;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class PublisherConversionTest extends ColdFlowFixture {
    private final CoroutineContext handler =
            CoroutineExceptionHandler.of((_, thrown) -> log("handled " + thrown.getMessage()));
    private Subscriber<? super Integer> downstream;
    private Subscription upstream;

    private final Subscription logged = new Subscription() {
        @Override
        public void request(long count) {
            log("request " + count);
        }

        @Override
        public void cancel() {
            log("cancel");
        }
    };

    private final Flow<Integer> manual = Flow.fromPublisher(subscriber -> {
        downstream = subscriber;
        subscriber.onSubscribe(logged);
    });

    private class Recorder implements Subscriber<Object> {
        @Override
        public void onSubscribe(Subscription subscription) {
            upstream = subscription;
        }

        @Override
        public void onNext(Object value) {
            log(value);
        }

        @Override
        public void onError(Throwable thrown) {
            log(thrown.getClass().getSimpleName());
        }

        @Override
        public void onComplete() {
            log("complete");
        }
    }

    private void subscribe(Flow<?> flow, long demand) {
        flow.asPublisher(handler).subscribe(new Recorder());
        upstream.request(demand);
        runCurrent();
    }

    private void send(int count) {
        IntStream.range(0, count).forEach(downstream::onNext);
    }

    @Test
    void demandIsReplenishedInBatchesAndCancellingTheCollectorCancelsTheSubscription() {
        runTest(() -> {
            Job job = launch(() -> manual.collect());
            runCurrent();
            send(47);
            runCurrent();
            assertTrace("request 64");
            send(1);
            runCurrent();
            job.cancelAndJoin();
            assertTrace("request 64", "request 48", "cancel");
        });
    }

    @Test
    void bufferRightAfterItSetsTheDemand() {
        runTest(() -> {
            for (Flow<?> flow : List.of(
                    manual.buffer(0),
                    manual.buffer(2).flowOn(Dispatchers.IO).buffer(3),
                    manual.buffer(),
                    manual.buffer(7).zip(endless(), (first, _) -> first),
                    manual.buffer(Integer.MAX_VALUE),
                    manual.buffer(2, Overflow.DROP_LATEST))) {
                Job job = launch(() -> flow.collect());
                runCurrent();
                job.cancelAndJoin();
            }
            assertThat(trace)
                    .filteredOn(event -> event.startsWith("request"))
                    .map(event -> Long.valueOf(event.substring("request ".length())))
                    .containsExactly(1L, 5L, 64L, 7L, Long.MAX_VALUE, Long.MAX_VALUE);
            assertThat(trace).filteredOn("cancel"::equals).hasSize(6);
        });
    }

    @Test
    void subscriptionThatIsADiscardHookGetsWhatIsNotCollected() {
        var discarded = new ArrayList<Object>();
        class Pooled implements Subscription, DiscardHook {
            @Override
            public void request(long count) {
                send(4);
            }

            @Override
            public void cancel() {
                downstream.onNext(4);
            }

            @Override
            public void discard(Object value) {
                discarded.add(value);
            }
        }
        Flow<Integer> pooled = Flow.fromPublisher(subscriber -> {
            downstream = subscriber;
            subscriber.onSubscribe(new Pooled());
        });
        runTest(() -> {
            assertThat(pooled.first()).isZero();
            assertThat(discarded).containsExactlyInAnyOrder(1, 2, 3, 4);
            discarded.clear();

            var channel = pooled.produceIn(Coroutines.currentScope());
            assertThat(channel.receive()).isZero();
            channel.cancel();
            runCurrent();
            assertThat(discarded).containsExactlyInAnyOrder(1, 2, 3, 4);
        });
    }

    @Test
    void subscriberThatIsADiscardHookGetsTheValueThatWaitedForDemand() {
        class Pooling extends Recorder implements DiscardHook {
            @Override
            public void discard(Object value) {
                log("discarded " + value);
            }
        }
        runTest(() -> {
            endless(1, 2).asPublisher().subscribe(new Pooling());
            upstream.request(1);
            runCurrent();
            upstream.cancel();
            runCurrent();
            assertTrace("1", "discarded 2", "stopped");
        });
    }

    @Test
    void subscriberThatCancelsCanStillWaitWhileTheUpstreamStops() {
        runTest(() -> {
            endless(1, 2).buffer().asPublisher().subscribe(new Recorder() {
                @Override
                public void onNext(Object value) {
                    upstream.cancel();
                    Coroutines.delay(10);
                    log("done with " + value);
                }
            });
            upstream.request(2);
            advanceTimeBy(ofMillis(20));
            assertTrace("stopped", "done with 1");
        });
    }

    @Test
    void subscriptionThatComesAfterTheCancellationIsCancelled() {
        runTest(() -> {
            Publisher<Integer> late = subscriber -> downstream = subscriber;
            Job job = launch(() -> Flow.fromPublisher(late).collect());
            runCurrent();
            job.cancelAndJoin();
            downstream.onSubscribe(logged);
            assertTrace("cancel");
        });
    }

    @Test
    void failureOfThePublisherFollowsItsValues() {
        runTest(() -> {
            launch(() -> log(timeline(manual)));
            runCurrent();
            send(2);
            downstream.onError(failure);
            runCurrent();
            assertTrace("request 64", "0@0 1@0 failure@0");
        });
    }

    @Test
    void publisherThatIgnoresDemandIsCancelledAndFailsTheFlow() {
        runTest(() -> {
            launch(() -> assertThatThrownBy(() -> manual.collect(this::log))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("more values than were requested"));
            runCurrent();
            send(70);
        });
        assertThat(trace).hasSize(66).startsWith("request 64", "cancel", "0").endsWith("63");
    }

    @Test
    void emissionWaitsForDemandInVirtualTimeAndCompletionDoesNot() {
        runTest(() -> {
            subscribe(at(10, 20, 30), 2);
            advanceTimeBy(ofMillis(100));
            assertTrace("10", "20");
            upstream.request(1);
            runCurrent();
            assertTrace("10", "20", "30", "complete");
        });
    }

    @Test
    void cancellingTheSubscriptionStopsTheFlowWithNoSignal() {
        runTest(() -> {
            subscribe(endless(1, 2), 1);
            upstream.cancel();
            upstream.request(0);
            runCurrent();
            assertTrace("1", "stopped");
        });
    }

    @Test
    void nullBadRequestTimeoutAndSelfCancellationArriveAsErrors() {
        runTest(() -> {
            subscribe(Flow.of(1, null), 5);
            subscribe(endless(), 0);
            subscribe(endless(), 1);
            upstream.request(-1);
            runCurrent();
            subscribe(Flow.flow(_ -> currentJob().cancel()), 1);
            subscribe(failing(checked), 1);
            subscribe(Flow.flow(_ -> withTimeout(ofMillis(5), () -> after(10, 0))), 1);
            advanceTimeBy(ofMillis(20));
            assertTrace(
                    "1",
                    "NullPointerException",
                    "stopped",
                    "IllegalArgumentException",
                    "stopped",
                    "IllegalArgumentException",
                    "CancellationException",
                    "IOException",
                    "TimedOutException");
        });
    }

    @Test
    void failureAfterCancellationGoesToTheHandler() {
        runTest(() -> {
            subscribe(
                    Flow.flow(_ -> {
                        try {
                            awaitCancellation();
                        } finally {
                            raise(cleanupFailure);
                        }
                    }),
                    1);
            upstream.cancel();
            runCurrent();
            assertTrace("handled cleanup");
        });
    }

    @Test
    void subscriberThatThrowsIsDroppedAndReported() {
        runTest(() -> {
            endless(1, 2).asPublisher(handler).subscribe(new Recorder() {
                @Override
                public void onNext(Object value) {
                    throw failure;
                }
            });
            upstream.request(2);
            runCurrent();
            assertTrace("stopped", "handled failure");
        });
    }

    @Test
    void subscriberThatThrowsAnErrorIsNotSentItBack() {
        runTest(() -> {
            endless(1).asPublisher(handler).subscribe(new Recorder() {
                @Override
                public void onNext(Object value) {
                    throw new AssertionError("broken");
                }
            });
            upstream.request(1);
            runCurrent();
            assertTrace("stopped", "handled broken");
        });
    }

    @Test
    void roundTripOnRealThreadsKeepsEveryValueInOrder() {
        Flow<Integer> numbers = Flow.range(0, 50_000);
        assertThat(Flow.fromPublisher(numbers.asPublisher()).toList()).isEqualTo(numbers.toList());
    }
}
