package dev.weft.reactive;

import dev.weft.CoroutineContext;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Dispatchers;
import dev.weft.Job;
import dev.weft.flow.Flow;
import dev.weft.tck.Tck;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.FlowAdapters;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import org.reactivestreams.tck.SubscriberBlackboxVerification;
import org.reactivestreams.tck.SubscriberWhiteboxVerification;
import org.reactivestreams.tck.SubscriberWhiteboxVerification.SubscriberPuppet;

/** The Reactive Streams TCK, on every publisher and subscriber of the bridge. */
@SuppressWarnings("ReturnValueIgnored") // the TCK watches the subscriber, not what is awaited
@Tag("deep")
class ReactiveTckTest {
    /** The TCK fails its subscribers on purpose, and judges them by their signals. */
    private static final CoroutineContext QUIET = CoroutineExceptionHandler.of((_, _) -> {});

    private static final CoroutineScope SCOPE = CoroutineScope.global();
    private static final ExecutorService THREADS = Executors.newVirtualThreadPerTaskExecutor();

    @AfterAll
    static void stopThreads() {
        THREADS.shutdownNow();
    }

    @TestFactory
    Stream<DynamicNode> everyPublisherKeepsTheRules() {
        return Tck.publishers(List.of(
                candidate("publish", values -> Reactive.publish(out -> values.collect(out::send))),
                candidate(
                        "publish from a child",
                        values -> Reactive.publish(
                                out -> Coroutines.launch(Dispatchers.IO, () -> values.collect(out::send)))),
                candidate("flow", values -> Reactive.asPublisher(values)),
                candidate("unconfined flow", values -> Reactive.asPublisher(values, Dispatchers.UNCONFINED)),
                candidate(
                        "channel",
                        values -> Reactive.asPublisher(values.buffer(0).produceIn(SCOPE)))));
    }

    private static Tck.Candidate candidate(String name, Function<Flow<Integer>, Publisher<Integer>> publisher) {
        Flow<Integer> failing = Flow.flow(_ -> {
            throw new IllegalStateException("failed on purpose");
        });
        return new Tck.Candidate(
                name,
                Integer.MAX_VALUE,
                count -> FlowAdapters.toFlowPublisher(publisher.apply(Flow.range(0, count))),
                () -> FlowAdapters.toFlowPublisher(publisher.apply(failing)));
    }

    @TestFactory
    Stream<DynamicNode> everySubscriberKeepsTheRules() {
        return Stream.of(
                Tck.verification("asFlow, black box", Blackbox.class, () -> new Blackbox(Reactive::awaitLast)),
                Tck.verification("awaitSingle, black box", Blackbox.class, () -> new Blackbox(Reactive::awaitSingle)),
                Tck.verification("asFlow, white box", Whitebox.class, Whitebox::new));
    }

    /** A running coroutine, and the subscriber through which it reads a publisher. */
    private record Reader(Job job, Subscriber<? super Integer> subscriber) {
        static Reader start(Function<Publisher<Integer>, Integer> read) {
            var subscriber = new CompletableFuture<Subscriber<? super Integer>>();
            Job job = SCOPE.launch(QUIET, () -> read.apply(subscriber::complete));
            return new Reader(job, subscriber.join());
        }
    }

    private static final class Blackbox extends SubscriberBlackboxVerification<Integer> {
        private final Function<Publisher<Integer>, Integer> read;

        Blackbox(Function<Publisher<Integer>, Integer> read) {
            super(Tck.environment());
            this.read = read;
        }

        @Override
        @SuppressWarnings("unchecked") // a subscriber only consumes
        public Subscriber<Integer> createSubscriber() {
            return (Subscriber<Integer>) Reader.start(read).subscriber();
        }

        @Override
        public Integer createElement(int index) {
            return index;
        }

        @Override
        public ExecutorService publisherExecutorService() {
            return THREADS;
        }
    }

    private static final class Whitebox extends SubscriberWhiteboxVerification<Integer> {
        Whitebox() {
            super(Tck.environment());
        }

        @Override
        public Subscriber<Integer> createSubscriber(WhiteboxSubscriberProbe<Integer> probe) {
            return new Probed(Reader.start(Reactive::awaitLast), probe);
        }

        @Override
        public Integer createElement(int index) {
            return index;
        }

        @Override
        public ExecutorService publisherExecutorService() {
            return THREADS;
        }
    }

    private record Probed(Reader reader, SubscriberWhiteboxVerification.WhiteboxSubscriberProbe<Integer> probe)
            implements Subscriber<Integer>, SubscriberPuppet {
        @Override
        public void onSubscribe(Subscription subscription) {
            reader.subscriber().onSubscribe(subscription);
            probe.registerOnSubscribe(this);
        }

        @Override
        public void onNext(Integer value) {
            reader.subscriber().onNext(value);
            probe.registerOnNext(value);
        }

        @Override
        public void onError(Throwable thrown) {
            reader.subscriber().onError(thrown);
            probe.registerOnError(thrown);
        }

        @Override
        public void onComplete() {
            reader.subscriber().onComplete();
            probe.registerOnComplete();
        }

        @Override
        public void triggerRequest(long count) {
            // The subscriber requests ahead by itself.
        }

        @Override
        public void signalCancel() {
            reader.job().cancel();
        }
    }
}
